#include <furlong/c.h>

#include "tests/engine/graphs.h"

// A refused call throws Error, and leaves its arguments as they were.
namespace furlong::test {
namespace {

using Arguments = WithDatabase;

GraphBuilder small_digraph() {
  GraphBuilder builder(Direction::directed);
  builder.add_edge("a", "b", 0.25);
  builder.add_edge("b", "c", 3);
  builder.set_vertex_property(0, "label", "first");
  builder.set_edge_property(1, "toll", "yes");
  builder.add_index(ExtraIndex::keywords);
  return builder;
}

TEST_F(Arguments, ABuilderSurvivesEachWayThatABuildFails) {
  const auto expected = lines_of(build(small_digraph(), "taken"));
  GraphBuilder builder = small_digraph();
  const auto attempt = [&](std::string_view name, std::string_view failing_stage = "") {
    const auto progress = [&](std::string_view stage, uint64_t, uint64_t) {
      if (stage == failing_stage) throw Error(ErrorCode::limit, "stop");
    };
    return database_.build(name, std::move(builder), IfExists::fail, {1, 0, progress});
  };
  EXPECT_THAT([&] { attempt("taken"); }, Fails(ErrorCode::exists));
  EXPECT_THAT([&] { attempt(""); }, Fails(ErrorCode::bad_input));
  for (const char* stage : {"analysing", "indexing words", "writing"})
    EXPECT_THAT([&] { attempt("g", stage); }, Fails(ErrorCode::limit)) << stage;
  EXPECT_EQ(lines_of(attempt("g")), expected);
  EXPECT_THAT([&] { attempt("again"); }, Fails(ErrorCode::bad_input, "moved from"));
}

TEST_F(Arguments, ANegativeCycleLeavesTheEdgesAndAnUpdateItsChanges) {
  GraphBuilder builder;
  for (const char* pair : {"ab", "ac", "ad", "bc", "bd", "cd"}) builder.add_edge({pair, 1}, {pair + 1, 1}, -1);
  const auto try_build = [&] { return database_.build("g", std::move(builder)); };
  EXPECT_THAT(try_build, Fails(ErrorCode::bad_input, "negative cycle"));
  builder.set_direction(Direction::directed);
  EXPECT_EQ(distance_between(try_build(), "a", "d"), "-3");

  GraphUpdate changes;
  changes.set_length("a", "d", -7);
  const auto try_update = [&](const char* name) { return database_.update(name, std::move(changes)); };
  EXPECT_THAT([&] { try_update("h"); }, Fails(ErrorCode::not_found));
  EXPECT_EQ(distance_between(try_update("g"), "a", "d"), "-7");
}

TEST_F(Arguments, ARefusedEdgeOrNameAddsNothing) {
  GraphBuilder builder;
  const std::array<std::string_view, 2> names{"fine", "\xff"};
  std::array<size_t, 2> indexes{};
  EXPECT_THAT([&] { builder.add_edge("a", "b", Distance()); }, Fails(ErrorCode::bad_input));
  EXPECT_THAT([&] { builder.add_edge("a", ""); }, Fails(ErrorCode::bad_input));
  EXPECT_THAT([&] { builder.add_vertices(names, indexes); }, Fails(ErrorCode::bad_input));
  EXPECT_THAT([&] { builder.add_numbered_vertices(3, UINT64_MAX); }, Fails(ErrorCode::limit));
  EXPECT_EQ(builder.vertex_count(), 0);
}

TEST_F(Arguments, InCARefusedBuildCanBeRepeatedWithReplace) {
  build(GraphBuilder());
  furlong_database* database = nullptr;
  furlong_builder* builder = nullptr;
  ASSERT_EQ(furlong_database_open((scratch_ / "db").c_str(), 0, &database), FURLONG_OK);
  ASSERT_EQ(furlong_builder_new(1, &builder), FURLONG_OK);
  EXPECT_EQ(furlong_builder_add_edge(builder, "a", "b", 2), FURLONG_OK);
  EXPECT_EQ(furlong_builder_set_property(builder, "c", "", "no key"), FURLONG_BAD_INPUT);
  EXPECT_EQ(furlong_database_build(database, "g", builder, 0), FURLONG_EXISTS);
  EXPECT_EQ(furlong_database_build(database, "g", builder, 1), FURLONG_OK);
  EXPECT_THAT(lines_of(database_.graph()), testing::ElementsAre("a>b 2"));
  furlong_builder_free(builder);
  furlong_database_free(database);
}

TEST_F(Arguments, AnotherGraphsVertexOrEdgeGivesAnAnswerOrAnError) {
  Random random(3);
  std::vector<Graph> graphs;
  for (const Shape& shape : {kForests[1], kTreewidthTwo[2], kTreewidthTwo[0], kGeneral[0]}) {
    const size_t size = 20 + 3 * graphs.size();
    graphs.push_back(build(builder_of(dress(shape.make(size, random), size, Ways::undirected, 1, 9, random))));
  }
  size_t refused = 0;
  for (const Graph& graph : graphs) {
    for (const Graph& other : graphs) {
      for (size_t i = 0; i <= other.info().vertices; ++i) {
        const Vertex v = i < other.info().vertices ? other.vertex_at(i) : Vertex();
        const Vertex own = graph.vertex_at(i % graph.info().vertices);
        const Edge edge = other.edge_at(i % other.info().edges);
        const auto solved = [&](const char* problem) { solve(graph, problem, {{own, v}}); };
        for (const std::function<void()>& call :
             std::initializer_list<std::function<void()>>{[&] { graph.name(v); },
                                                          [&] { graph.properties(v); },
                                                          [&] { graph.properties(edge); },
                                                          [&] { graph.neighbors(v); },
                                                          [&] { graph.distance(own, v); },
                                                          [&] { graph.distances(v); },
                                                          [&] { graph.path(own, v); },
                                                          [&] { graph.parent(v); },
                                                          [&] { graph.lca(own, v); },
                                                          [&] { graph.is_ancestor(v, own); },
                                                          [&] { farthest(graph, v); },
                                                          [&] { farthest(graph, edge, 1); },
                                                          [&] { farthest_vertices(graph, v); },
                                                          [&] { farthest_vertices(graph, edge, 1); },
                                                          [&] { edge_between(graph, own, v); },
                                                          [&] { nearest(graph, v, "1"); },
                                                          [&] {
                                                            sp_tree(graph, {false, VertexPair{own, v}});
                                                          },
                                                          [&] { solved("max-flow"); },
                                                          [&] { solved("resistance"); },
                                                          [&] { solved("steiner-tree"); }}) {
          try {
            call();
          } catch (const Error&) {
            ++refused;
          }
        }
      }
    }
  }
  EXPECT_GT(refused, 2000);
}

TEST_F(Arguments, MadeUpEnumeratorsAndEmptyFunctionsAreErrors) {
  const Graph graph = build(small_digraph());
  const std::array one{graph.vertex_at(0)};
  for (const std::function<void()>& call : std::initializer_list<std::function<void()>>{
           [&] { to_string(static_cast<GraphClass>(9)); }, [&] { to_string(static_cast<ExtraIndex>(-1)); },
           [&] { GraphBuilder().add_index(static_cast<ExtraIndex>(99)); },
           [&] { GraphBuilder().set_direction(static_cast<Direction>(2)); },
           [&] { database_.build("g", GraphBuilder(), static_cast<IfExists>(2)); },
           [&] { search(graph, "a", {static_cast<Semantics>(3)}); }, [&] { graph.matrix(one, one, {}); },
           [&] { write_graph(graph, "edges", {}, {}); }}) {
    EXPECT_THAT(call, Fails(ErrorCode::bad_input));
  }
}

}  // namespace
}  // namespace furlong::test
