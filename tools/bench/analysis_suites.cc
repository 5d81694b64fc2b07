// Decompositions, solvers and extremes, through the library.
#include <fmt/core.h>

#include <filesystem>
#include <stdexcept>

#include "tools/bench/suites.h"

namespace furlong::bench {
namespace {

Graph stored(GraphBuilder builder, const Setting& setting) {
  const std::string path = setting.scratch + "/analysis.db";
  std::filesystem::remove_all(path);
  Database::open_or_create(path).build("g", std::move(builder));
  return Database::open(path).graph("g");
}

void compare_recognition(const Graph& graph) {
  const SpTree tree = sp_tree(graph);
  if (!tree.series_parallel) return;
  // With the terminals swapped, the stored tree is of no use.
  SpTreeOptions options;
  options.terminals = {tree.nodes[0].sink, tree.nodes[0].source};
  size_t rounds = 0;
  const auto time = [&] { return median_seconds(3, [&] { rounds = sp_tree(graph, options).rounds; }); };
  const double sequential = graph.info().directed ? 0 : time();
  if (sequential > 0) report("sp-tree, sequential", sequential, "s");
  options.terminals.reset();
  options.parallel = true;
  options.resources.threads = 1;
  const double one = time();
  report("sp-tree, parallel on one thread", one, "s", sequential, "sequential");
  options.resources.threads = 2;
  report("  on two", time(), "s", one, "one");
  report("  its rounds", static_cast<double>(rounds), "");
  options.parallel = false;
  report("sp-tree, read from storage", time(), "s");
}

}  // namespace

void run_structure(const Input& input, const Setting& setting) {
  const double dijkstra = measure_dijkstra(input);
  const Graph graph = stored(to_builder(input), setting);
  compare_recognition(graph);
  report("tree decomposition", seconds([&] { keep(tree_decomposition(graph).width); }), "s", dijkstra, "Dijkstra");
  if (graph.info().graph_class == GraphClass::general) return;
  report("separator", seconds([&] { keep(separator(graph).separator.size()); }), "s", dijkstra, "Dijkstra");
  for (const std::string& problem : problem_names()) {
    SolveOptions options;
    const size_t terminals = problem == "steiner-tree" ? 10 : problem == "max-flow" || problem == "resistance" ? 2 : 0;
    for (size_t i = 0; i < terminals; ++i) options.terminals.push_back(graph.vertex_at(i));
    if (problem == "plant-location") options.setup_cost = "5000";
    try {
      report(problem, seconds([&] { keep(solve(graph, problem, options).value); }), "s", dijkstra, "Dijkstra");
    } catch (const Error& error) {
      if (error.code() != ErrorCode::limit) throw;
    }
  }
}

void run_extremes(const Input& input, const Setting& setting) {
  const double dijkstra = measure_dijkstra(input);
  const Graph plain = stored(to_builder(input), setting);
  report("diameter", seconds([&] { keep(diameter(plain).length); }), "s", dijkstra, "Dijkstra");
  if (plain.info().graph_class == GraphClass::general) return;
  report("median distance", seconds([&] { keep(quantiles(plain, std::array{Distance(0.5)})[0]); }), "s");
  if (input.directed) return;

  GraphBuilder builder = to_builder(input);
  builder.add_index(ExtraIndex::farthest);
  std::vector<Graph> graph;
  report("build with the farthest index", seconds([&] { graph.push_back(stored(std::move(builder), setting)); }), "s",
         dijkstra, "Dijkstra");
  report("  what it adds",
         static_cast<double>(graph[0].info().stored_bytes - plain.info().stored_bytes) /
             static_cast<double>(input.vertices),
         "bytes a vertex");
  const std::vector<Pair> points = random_pairs(100'000, input.edges.size(), setting.seed);
  const auto ask = [&](const Graph& which, Pair point) {
    return farthest(which, which.edge_at(point.from), point.to % (input.edges[point.from].length + 1)).distance;
  };
  if (ask(graph[0], points[0]) != ask(plain, points[0]))
    throw std::runtime_error("the farthest index disagrees with a scan");
  const double each = median_seconds(3,
                                     [&] {
                                       for (const Pair point : points) keep(ask(graph[0], point));
                                     }) /
                      static_cast<double>(points.size());
  report("farthest points of a point", 1e9 * each, "ns");
  report("  queries in one Dijkstra", dijkstra / each, "");
  report("center", seconds([&] { keep(center(graph[0]).radius); }), "s", dijkstra, "Dijkstra");
}

}  // namespace furlong::bench
