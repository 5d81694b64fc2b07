// The library: build, size, and queries singly, in batches and from two threads.
#include <fmt/core.h>
#include <sched.h>

#include <stdexcept>
#include <thread>

#include "tools/bench/baselines.h"
#include "tools/bench/suites.h"

namespace furlong::bench {
namespace {

constexpr size_t kPairs = 1'000'000;
constexpr int kRuns = 9;

// From edges in memory until the columns are finished and writing starts.
double build_once(const Input& input, const Setting& setting, const Database& database) {
  GraphBuilder builder = to_builder(input);
  double finished = 0;
  const auto on_progress = [&](std::string_view stage, uint64_t /*done*/, uint64_t /*total*/) {
    if (stage == "writing") finished = now();
  };
  const double started = now();
  database.build("bench", std::move(builder), IfExists::replace, {setting.build_threads, 0, on_progress});
  return finished - started;
}

void check_against_dijkstra(const Input& input, const Graph& graph, uint64_t seed) {
  Dijkstra dijkstra(input);
  for (const uint32_t source : {input.far_reaching_source, random_pairs(1, input.vertices, seed)[0].from}) {
    const std::vector<int64_t>& expected = dijkstra.from(source);
    for (size_t v = 0; v < input.vertices; ++v) {
      if (graph.distance(graph.vertex_at(source), graph.vertex_at(v)).digits() != expected[v]) {
        throw std::runtime_error(fmt::format("the distance from {} to {} is not Dijkstra's", source, v));
      }
    }
  }
  const std::vector<Pair> pairs = random_pairs(5, input.vertices, seed);
  const double time = seconds([&] {
    for (const Pair pair : pairs) keep(dijkstra.between(pair));
  });
  report("Boost Dijkstra, one pair", 1e3 * time / static_cast<double>(pairs.size()), "ms");
}

uint64_t sum_singly(const Graph& graph, std::span<const VertexPair> pairs) {
  uint64_t sum = 0;
  for (const VertexPair& pair : pairs) sum += static_cast<uint64_t>(graph.distance(pair.from, pair.to).digits());
  return sum;
}

// Left alone, a new thread may share its parent's core for most of a short run.
void run_on_core(size_t which, const std::function<void()>& work) {
  cpu_set_t allowed;
  cpu_set_t one;
  sched_getaffinity(0, sizeof allowed, &allowed);
  CPU_ZERO(&one);
  for (size_t cpu = 0, seen = 0; cpu < CPU_SETSIZE; ++cpu) {
    if (CPU_ISSET(cpu, &allowed) && seen++ == which) CPU_SET(cpu, &one);
  }
  sched_setaffinity(0, sizeof one, &one);
  work();
  sched_setaffinity(0, sizeof allowed, &allowed);
}

void run_tree_baseline(std::string_view name, TreeBaseline (*make)(const Input&), const Input& input,
                       std::vector<Pair> pairs, uint64_t expected_sum, double floor) {
  TreeBaseline baseline;
  report(fmt::format("{}: build", name), seconds([&] { baseline = make(input); }), "s");
  report(fmt::format("{}: size", name), static_cast<double>(baseline.bytes) / static_cast<double>(input.vertices),
         "bytes a vertex");
  for (Pair& pair : pairs) pair = {baseline.number[pair.from], baseline.number[pair.to]};
  const double time = median_seconds(3, [&] {
    if (static_cast<uint64_t>(baseline.sum_of_distances(pairs)) != expected_sum)
      throw std::runtime_error("a baseline disagrees");
  });
  report(fmt::format("{}: one call", name), 1e9 * time / kPairs, "ns", floor, "floor");
}

}  // namespace

void run_distances(const Input& input, const Setting& setting) {
  const double dijkstra = measure_dijkstra(input);
  const std::string path = setting.scratch + "/distances.db";
  std::vector<double> builds{build_once(input, setting, Database::open_or_create(path))};
  while (builds[0] < 15 && builds.size() < (builds[0] < 2 ? 5 : 3))
    builds.push_back(build_once(input, setting, Database::open(path)));
  const Graph graph = Database::open(path).graph();
  report(fmt::format("build ({})", graph.info().index), median(builds), "s", dijkstra, "Dijkstra");
  report("index size", static_cast<double>(graph.info().index_bytes) / static_cast<double>(input.vertices),
         "bytes a vertex");
  check_against_dijkstra(input, graph, setting.seed);

  const std::vector<Pair> numbers = random_pairs(kPairs, input.vertices, setting.seed);
  std::vector<VertexPair> pairs;
  pairs.reserve(kPairs);
  for (const Pair pair : numbers) pairs.push_back({graph.vertex_at(pair.from), graph.vertex_at(pair.to)});
  std::vector<Distance> out(kPairs);
  // Taken in turns, since a shared machine's speed drifts.
  std::vector<double> floors;
  std::vector<double> singles;
  std::vector<double> batches;
  while (floors.size() < 5) {
    floors.push_back(measure_floor());
    singles.push_back(median_seconds(5, [&] { keep(sum_singly(graph, pairs)); }));
    batches.push_back(median_seconds(5, [&] { graph.distances(pairs, out); }));
  }
  const double floor = median(floors);
  report("floor", floor, "ns");
  report("one call", 1e9 * median(singles) / kPairs, "ns", floor, "floor");
  report("batch", 1e9 * median(batches) / kPairs, "ns", floor, "floor");

  uint64_t sum = 0;
  for (const Distance& distance : out) sum += static_cast<uint64_t>(distance.digits());
  if (sum != sum_singly(graph, pairs)) throw std::runtime_error("the batch disagrees with single calls");

  // The halves are swapped, so that neither thread finds what the other has just fetched.
  const auto ask = [&](size_t first) {
    run_on_core(first, [&] {
      for (size_t run = 0; run < 20; ++run)
        keep(sum_singly(graph, std::span(pairs).subspan((first + run) % 2 * (kPairs / 2), kPairs / 2)));
    });
  };
  std::vector<double> gains(kRuns);
  for (double& gain : gains) {
    gain = 2 * seconds([&] { ask(0); }) / seconds([&] {
             const std::jthread other(ask, 1);
             ask(0);
           });
  }
  report("two threads", median(gains), "times the queries of one");

  if (input.name != "tree") return;
  run_tree_baseline("Schieber-Vishkin", schieber_vishkin, input, numbers, sum, floor);
  run_tree_baseline("sdsl-lite", sdsl_range_minima, input, numbers, sum, floor);
}

}  // namespace furlong::bench
