#include "tests/index/indexed.h"

namespace furlong::test {
namespace {

using index::IndexKind;

// Negative lengths, and no negative cycle.
void tilt(TestGraph& graph, Random& random) {
  std::vector<int64_t> height(graph.vertices);
  for (int64_t& each : height) each = below(random, 500);
  for (TestEdge& edge : graph.edges) edge.length += height[edge.source] - height[edge.target];
}

TEST(NegativeLengths, WithoutACycleKeepTheirIndex) {
  Random random(1);
  for (const std::vector<Shape>* shapes : {&kForests, &kTreewidthTwo, &kGeneral}) {
    for (const Shape& shape : *shapes) {
      for (const Ways ways : {Ways::as_given, Ways::mixed}) {
        SCOPED_TRACE(shape.name);
        TestGraph graph = dress(shape.make(400, random), 400, ways, 0, 20, random);
        const IndexKind kind = Indexed(graph).kind;
        tilt(graph, random);
        const Indexed indexed(graph);
        EXPECT_EQ(indexed.kind, kind);
        expect_exact(indexed, graph, random);
        expect_exact(Indexed(graph, {.spare_bytes = 0}), graph, random, 1);
      }
    }
  }
}

TEST(NegativeLengths, GiveShortestSimplePathsUpToTreewidthTwo) {
  Random random(2);
  std::set<IndexKind> kinds;
  for (int round = 0; round < 600; ++round) {
    const Shape& shape =
        round % 5 == 0 ? kForests[round / 5 % kForests.size()] : kTreewidthTwo[round % kTreewidthTwo.size()];
    const uint32_t n = 3 + below(random, 11);
    TestGraph graph =
        dress(shape.make(n, random), n, static_cast<Ways>(below(random, 4)), -1 - int64_t{below(random, 9)}, 9, random);
    if (round % 3 == 0) clutter(graph, random);
    const Indexed indexed(graph);
    kinds.insert(indexed.kind);
    const Naive naive(graph);
    for (uint32_t source = 0; source < n; source += 2) {
      ASSERT_NO_FATAL_FAILURE(expect_row(*indexed.view, naive, source, naive.simple_distances(source), random))
          << shape.name << ", round " << round;
    }
  }
  EXPECT_EQ(kinds, (std::set{IndexKind::forest, IndexKind::series_parallel_dag, IndexKind::treewidth_two,
                             IndexKind::simple_paths}));
}

TEST(NegativeLengths, ACycleInAGeneralGraphIsReturned) {
  Random random(3);
  for (int round = 0; round < 100; ++round) {
    TestGraph graph = dress(grid(100, random), 100, round % 4 == 0 ? Ways::undirected : Ways::symmetric, 1, 20, random);
    if (graph.directed) tilt(graph, random);
    graph.edges[0].length = -5000;
    try {
      const Indexed indexed(graph);
      FAIL() << "no cycle was found in round " << round;
    } catch (const index::NegativeCycle& found) {
      const Naive naive(graph);
      const std::vector<uint32_t>& cycle = found.vertices;
      const int64_t along = naive.length_of(cycle, cycle.front(), cycle.back());
      ASSERT_NE(along, kNoPath);
      EXPECT_LT(along + naive.steps(cycle.back()).at(cycle.front()), 0);
    }
  }
}

TEST(NegativeLengths, ALoopIsACycleOnlyAboveTreewidthTwo) {
  Random random(4);
  TestGraph graph = dress(clique(4, random), 4, Ways::as_given, 1, 9, random);
  graph.edges.push_back({2, 2, -1});
  EXPECT_THROW(Indexed{graph}, index::NegativeCycle);
  graph.edges.erase(graph.edges.begin());
  const Indexed indexed(graph);
  EXPECT_EQ(indexed.kind, IndexKind::treewidth_two);
  expect_exact(indexed, graph, random);
}

}  // namespace
}  // namespace furlong::test
