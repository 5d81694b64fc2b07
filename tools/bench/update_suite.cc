// What commits cost, and what they leave of the speed of queries.
#include <fmt/core.h>

#include <filesystem>
#include <map>
#include <numeric>
#include <set>
#include <stdexcept>

#include "tools/bench/baselines.h"
#include "tools/bench/suites.h"

namespace furlong::bench {
namespace {

constexpr size_t kCommits = 500;

double mean(const std::vector<double>& values) {
  return std::accumulate(values.begin(), values.end(), 0.0) / static_cast<double>(values.size());
}

// A stored graph, and its twin in memory. A change goes to all edges between two vertices, in both directions.
class Updated {
 public:
  Updated(Input input, const Setting& setting, const std::string& name)
      : input_(std::move(input)),
        setting_(setting),
        path_(setting.scratch + "/" + name),
        resources_{setting.build_threads, 0, {}},
        database_(Database::open_or_create(path_)) {
    GraphBuilder builder = to_builder(input_);
    build_seconds = seconds([&] { database_.build("bench", std::move(builder), IfExists::replace, resources_); });
    for (size_t e = 0; e < input_.edges.size(); ++e)
      by_ends_.emplace(std::minmax(input_.edges[e].source, input_.edges[e].target), e);
  }

  struct Costs {
    std::vector<double> milliseconds;
    std::vector<double> repairs;  // in memory, or all up to the writing if the graph is indexed again
    std::vector<double> kilobytes;
  };

  // Half are doubled, and half halved.
  Costs change_lengths(size_t count) {
    Costs costs;
    for (const Pair chosen : random_pairs(count, input_.edges.size(), ++draws_)) {
      const int64_t old = input_.edges[chosen.from].length;
      const int64_t length = costs.milliseconds.size() % 2 == 0 ? 2 * old : (old + 1) / 2;
      GraphUpdate update;
      for (InputEdge* edge : beside(chosen.from))
        update.set_length(name(edge->source), name(edge->target), edge->length = length);
      commit(std::move(update), costs);
    }
    return costs;
  }

  // Ten at a time are removed, and then put back.
  Costs close_and_open(size_t count) {
    Costs costs;
    while (costs.milliseconds.size() < count) {
      std::map<InputEdge*, GraphUpdate> closed;
      for (const Pair chosen : random_pairs(10, input_.edges.size(), ++draws_)) {
        const std::vector<InputEdge*> edges = beside(chosen.from);
        const auto [entry, is_new] = closed.try_emplace(edges[0]);
        if (!is_new) continue;
        GraphUpdate update;
        std::set<uint32_t> sources;
        for (const InputEdge* edge : edges) {
          if (sources.insert(input_.directed ? edge->source : 0).second)
            update.remove_edge(name(edge->source), name(edge->target));
          entry->second.add_edge(name(edge->source), name(edge->target), edge->length);
        }
        commit(std::move(update), costs);
      }
      for (auto& [edge, opening] : closed) commit(std::move(opening), costs);
    }
    return costs;
  }

  Costs add_edges(size_t count, bool to_new_vertices) {
    Costs costs;
    for (const Pair chosen : random_pairs(count, input_.edges.size(), ++draws_)) {
      const InputEdge near = input_.edges[chosen.from];
      const uint32_t target =
          to_new_vertices ? static_cast<uint32_t>(input_.vertices++) : input_.edges[chosen.to].target;
      GraphUpdate update;
      for (int way = 0; way < (input_.directed ? 2 : 1); ++way) {
        const InputEdge& edge = input_.edges.emplace_back(
            InputEdge{way == 0 ? near.source : target, way == 0 ? target : near.source, near.length});
        by_ends_.emplace(std::minmax(edge.source, edge.target), input_.edges.size() - 1);
        update.add_edge(name(edge.source), name(edge.target), edge.length);
      }
      commit(std::move(update), costs);
    }
    return costs;
  }

  Costs change_every_length() {
    GraphUpdate update;
    for (InputEdge& edge : input_.edges) {
      edge.length = 1 + (int64_t{edge.source} + edge.target) % 1000;
      update.set_length(name(edge.source), name(edge.target), edge.length);
    }
    Costs costs;
    commit(std::move(update), costs);
    return costs;
  }

  // Through a handle of its own, as another process would ask.
  double query_nanoseconds() const {
    const Graph graph = Database::open(path_).graph();
    std::vector<VertexPair> pairs;
    for (const Pair pair : random_pairs(1'000'000, input_.vertices, setting_.seed))
      pairs.push_back({graph.vertex_at(pair.from), graph.vertex_at(pair.to)});
    return 1e3 * median_seconds(7, [&] {
             for (const VertexPair& pair : pairs) keep(graph.distance(pair.from, pair.to).digits());
           });
  }

  double opening_milliseconds() const {
    return 1e3 * median_seconds(9, [&] {
             const Graph graph = Database::open(path_).graph();
             keep(graph.distance(graph.vertex_at(1), graph.vertex_at(input_.vertices / 2)).digits());
           });
  }

  double megabytes() const {
    uintmax_t total = 0;
    for (const auto& entry : std::filesystem::directory_iterator(path_)) total += entry.file_size();
    return 1e-6 * static_cast<double>(total);
  }

  void check() const {
    const Graph graph = database_.graph();
    Dijkstra dijkstra(input_);
    const std::vector<int64_t>& expected = dijkstra.from(input_.far_reaching_source);
    for (size_t v = 0; v < expected.size(); ++v) {
      if (graph.distance(graph.vertex_at(input_.far_reaching_source), graph.vertex_at(v)).digits() != expected[v])
        throw std::runtime_error(fmt::format("after updates, the distance to {} is not Dijkstra's", v));
    }
  }

  double build_seconds = 0;

 private:
  static std::string name(uint32_t v) { return std::to_string(v); }

  std::vector<InputEdge*> beside(size_t e) {
    std::vector<InputEdge*> found;
    for (auto [entry, end] = by_ends_.equal_range(std::minmax(input_.edges[e].source, input_.edges[e].target));
         entry != end; ++entry)
      found.push_back(&input_.edges[entry->second]);
    return found;
  }

  void commit(GraphUpdate&& update, Costs& costs) {
    double began = 0;
    double repaired = 0;
    Resources resources = resources_;
    resources.progress = [&](std::string_view stage, uint64_t /*done*/, uint64_t /*total*/) {
      if (stage == "repairing") began = now();
      if (repaired == 0 && stage == "writing") repaired = now();
    };
    const double written = bytes_written();
    const double start = now();
    database_.update("bench", std::move(update), resources);
    costs.milliseconds.push_back(1e3 * (now() - start));
    costs.repairs.push_back(1e3 * (repaired - began));
    costs.kilobytes.push_back(1e-3 * (bytes_written() - written));
  }

  Input input_;
  const Setting& setting_;
  std::string path_;
  Resources resources_;
  Database database_;
  std::multimap<std::pair<uint32_t, uint32_t>, size_t> by_ends_;
  uint64_t draws_ = setting_.seed;
};

}  // namespace

void run_updates(const Input& input, const Setting& setting) {
  const double fixed =
      median(Updated(generate("tree", 10, setting.seed), setting, "tiny.db").change_lengths(21).milliseconds);
  report("a commit to 10 vertices", fixed, "ms");
  Updated graph(input, setting, "updates.db");
  const double build = 1e3 * graph.build_seconds;
  report("a build, with its commit", build, "ms");
  const auto report_costs = [&](const std::string& what, const Updated::Costs& costs) {
    report(what + ", median", median(costs.milliseconds), "ms", fixed, "10 vertices");
    report("  mean", mean(costs.milliseconds), "ms", build / 100, "a hundredth of a build");
    report("  the repair, median", median(costs.repairs), "ms");
    report("  the repair, mean", mean(costs.repairs), "ms");
    report("  written, median", median(costs.kilobytes), "KB");
    report("  written, mean", mean(costs.kilobytes), "KB");
    graph.check();
  };
  const std::array before{graph.query_nanoseconds(), graph.opening_milliseconds(), graph.megabytes()};
  const auto report_state = [&] {
    report("  then one call", graph.query_nanoseconds(), "ns", before[0], "at first");
    report("  then opening and one call", graph.opening_milliseconds(), "ms", before[1], "at first");
    report("  then the directory", graph.megabytes(), "MB", before[2], "at first");
  };
  // Landmark labels are made again for most of these.
  const bool has_landmarks =
      Database::open(setting.scratch + "/updates.db").graph().info().index.find("landmark") != std::string::npos;
  if (!has_landmarks) {
    report_costs("one length", graph.change_lengths(kCommits));
    report_state();
    report_costs("an edge removed or put back", graph.close_and_open(kCommits / 5));
    report_state();
  }
  report_costs("a new leaf", graph.add_edges(21, true));
  report_state();
  report_costs("a new edge", graph.add_edges(has_landmarks ? 101 : 3, false));
  report_costs("every length", graph.change_every_length());
}

}  // namespace furlong::bench
