// Text to edges in memory, beside igraph's readers.
#include <fmt/os.h>
#include <igraph.h>

#include <cstdio>
#include <memory>
#include <stdexcept>

#include "tools/bench/suites.h"

namespace furlong::bench {
namespace {

using IgraphReader = std::function<igraph_error_t(igraph_t*, FILE*)>;

void compare(std::string_view what, const std::string& path, size_t edges, const IgraphReader& read) {
  const double ours = median_seconds(3, [&] {
    if (read_graph(path).edge_count() != edges) throw std::runtime_error("Furlong read another number of edges");
  });
  const double theirs = median_seconds(1, [&] {
    const std::unique_ptr<FILE, decltype(&std::fclose)> file(std::fopen(path.c_str(), "r"), &std::fclose);
    igraph_t graph;
    if (read(&graph, file.get()) != IGRAPH_SUCCESS) throw std::runtime_error("igraph cannot read the file");
    igraph_destroy(&graph);
  });
  report(fmt::format("{}: Furlong", what), ours, "s");
  report(fmt::format("{}: igraph", what), theirs, "s", ours, "Furlong");
}

}  // namespace

void run_reading(const Input& input, const Setting& setting) {
  const std::string path = setting.scratch + "/edges.txt";
  const auto write = [&](std::string_view header, const auto& line) {
    auto file = fmt::output_file(path);
    file.print("{}", header);
    for (const InputEdge& edge : input.edges) file.print("{}", line(edge));
  };
  write("", [](const InputEdge& edge) { return fmt::format("{} {}\n", edge.source, edge.target); });
  compare("pairs of numbers", path, input.edges.size(),
          [](igraph_t* graph, FILE* file) { return igraph_read_graph_edgelist(graph, file, 0, false); });

  write_edge_list(input, "vertex-", path);
  compare("names and lengths", path, input.edges.size(), [](igraph_t* graph, FILE* file) {
    return igraph_read_graph_ncol(graph, file, nullptr, true, IGRAPH_ADD_WEIGHTS_YES, false);
  });

  // The flow problem is the only kind of DIMACS file with lengths that igraph reads.
  write(fmt::format("p max {} {}\nn 1 s\nn 2 t\n", input.vertices, input.edges.size()), [](const InputEdge& edge) {
    return fmt::format("a {} {} {}\n", edge.source + 1, edge.target + 1, edge.length);
  });
  compare("DIMACS", path, input.edges.size(), [](igraph_t* graph, FILE* file) {
    igraph_integer_t source = 0;
    igraph_integer_t target = 0;
    igraph_vector_t lengths;
    igraph_vector_init(&lengths, 0);
    const igraph_error_t status =
        igraph_read_graph_dimacs_flow(graph, file, nullptr, nullptr, &source, &target, &lengths, true);
    igraph_vector_destroy(&lengths);
    return status;
  });
}

}  // namespace furlong::bench
