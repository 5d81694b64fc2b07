#include "tests/engine/graphs.h"

namespace furlong::test {
namespace {

using testing::ElementsAre;
using Graphs = WithDatabase;

TEST_F(Graphs, EveryCallAgreesWithTheNaiveTwin) {
  Random random(1);
  for (const Shape& shape : {kForests[4], kTreewidthTwo[1], kTreewidthTwo[5], kGeneral[0], kGeneral[1]}) {
    const TestGraph expected = dress(shape.make(300, random), 300, Ways::as_given, 0, 99, random);
    const Graph graph = build(builder_of(expected));
    const Naive naive(expected);
    std::vector<Vertex> all;
    std::vector<VertexPair> pairs;
    for (size_t v = 0; v < 300; ++v) all.push_back(graph.vertex(std::to_string(v)));
    for (size_t i = 0; i < 3000; ++i) pairs.push_back({all[i / 300], all[i % 300]});
    std::vector<Distance> batch(pairs.size());
    graph.distances(pairs, batch);
    for (const size_t columns : {7, 300}) {
      size_t rows = 0;
      graph.matrix(std::span(all).first(10), std::span(all).first(columns),
                   [&](size_t from, std::span<const Distance> row) {
                     ASSERT_EQ(from, rows++);
                     const std::vector<int64_t> wanted = naive.distances(from);
                     const std::vector<Distance> to_all = graph.distances(all[from]);
                     for (size_t to = 0; to < columns; ++to) {
                       ASSERT_THAT((std::array{row[to], to_all[to], batch[300 * from + to]}),
                                   testing::Each(distance_of(wanted[to])));
                       ASSERT_EQ(graph.reaches(all[from], all[to]), wanted[to] != kNoPath);
                       std::vector<uint32_t> route;
                       for (const Vertex v : graph.path(all[from], all[to])) route.push_back(v.index());
                       ASSERT_EQ(naive.length_of(route, from, to), wanted[to]);
                     }
                   });
      EXPECT_EQ(rows, 10);
    }
  }
}

TEST_F(Graphs, TheClassIsTheFirstThatHolds) {
  const ReadOptions directed = with([](auto& o) { o.direction = Direction::directed; });
  const auto class_of = [&](const char* text, const ReadOptions& options) {
    return to_string(read(text, options).info().graph_class);
  };
  EXPECT_EQ(class_of("a b\nb a\na a\nb c\nx\n", directed), "forest");
  EXPECT_EQ(database_.graph().info().components, 2);
  EXPECT_EQ(class_of("a b\nb c\na c\na c\n", directed), "series-parallel-dag");
  EXPECT_EQ(class_of("a b\nb c\na c\n", {}), "treewidth-2");
  EXPECT_EQ(class_of("a b\nb c\na c\nb b\n", directed), "treewidth-2");
  EXPECT_EQ(class_of("s a\ns b\na b\na t\nb t\n", directed), "treewidth-2");
  EXPECT_EQ(class_of("a b\na c\na d\nb c\nb d\nc d\n", directed), "general");
}

TEST_F(Graphs, NamesAreKeptAsWrittenInEveryStoredForm) {
  const std::vector<Lines> forms{{"5", "6", "7"},
                                 {"3", "0", "9"},
                                 {"1", "999999999", "70000"},
                                 {"7", "007", "7.0", "-7", "99999999999999999999"},
                                 {"a", "A", "a b", std::string(200'000, 'x')}};
  for (const Lines& names : forms) {
    GraphBuilder builder;
    for (const std::string& name : names) builder.add_edge(name, names[0]);
    const Graph graph = build(std::move(builder));
    std::vector<std::string_view> asked(names.begin(), names.end());
    asked.insert(asked.end(), {"4", "8", "", "05", "b"});
    std::vector<Vertex> found(asked.size());
    graph.find(asked, found);
    for (size_t i = 0; i < asked.size(); ++i) {
      EXPECT_EQ(found[i], i < names.size() ? graph.vertex_at(i) : Vertex());
      EXPECT_EQ(graph.find(asked[i]).value_or(Vertex()), found[i]);
      if (i < names.size()) EXPECT_EQ(graph.name(found[i]), names[i]);
    }
  }
}

TEST_F(Graphs, ManyTextNamesAreFoundSinglyAndInGroups) {
  Lines names;
  for (int i = 0; i < 30'000; ++i) names.push_back(i < 100 ? std::to_string(i) : "name-" + std::to_string(i % 20'000));
  const std::vector<std::string_view> views(names.begin(), names.end());
  std::vector<size_t> indexes(names.size());
  GraphBuilder builder;
  builder.add_vertices(views, indexes);
  const Graph graph = build(std::move(builder));
  EXPECT_EQ(graph.info().vertices, 20'100);
  std::vector<Vertex> found(names.size());
  graph.find(views, found);
  for (size_t i = 0; i < names.size(); ++i) {
    ASSERT_EQ(found[i].index(), indexes[i]);
    ASSERT_EQ(graph.name(found[i]), names[i]);
  }
}

TEST_F(Graphs, NamesThatDifferOnlyInNormalisationAreOne) {
  const Graph graph = read("Ko\u0308ln Bonn 1\nK\u00f6ln Essen 2\n");
  EXPECT_EQ(distance_between(graph, "Bonn", "Essen"), "3");
  EXPECT_EQ(graph.name(graph.vertex("K\u00f6ln")), "Ko\u0308ln");
}

TEST_F(Graphs, AUniqueLabelFindsItsVertexAndAnUnknownNameGetsSuggestions) {
  GraphBuilder builder;
  for (const char* name : {"n1", "n2", "n3", "Trondheim"}) builder.add_vertex(name);
  builder.set_vertex_property(0, "Label", "Springfield");
  builder.set_vertex_property(1, "name", "Springfield");
  builder.set_vertex_property(1, "label", "Trondheim");
  builder.set_vertex_property(2, "label", "old");
  builder.set_vertex_property(2, "kind", "port");
  builder.set_vertex_property(2, "label", "Bergen");
  const Graph graph = build(std::move(builder));
  EXPECT_EQ(graph.vertex("Bergen"), graph.vertex("n3"));
  EXPECT_EQ(graph.vertex("Trondheim").index(), 3);
  EXPECT_THAT(graph.properties(graph.vertex("n3")), ElementsAre(Property{"label", "Bergen"}, Property{"kind", "port"}));
  EXPECT_FALSE(graph.find("old") || graph.find("port"));
  EXPECT_THAT([&] { graph.vertex("Springfield"); }, Fails(ErrorCode::ambiguous, "'n1', 'n2'"));
  EXPECT_THAT([&] { graph.vertex("trondhiem"); }, Fails(ErrorCode::not_found, "did you mean 'Trondheim'?"));
  EXPECT_THAT([&] { graph.vertex("Berg"); }, Fails(ErrorCode::not_found, "did you mean 'Bergen'?"));
}

TEST_F(Graphs, NeighborsFollowTheDirection) {
  const auto neighbors_of_b = [](const Graph& graph) {
    Lines found;
    for (const Edge& edge : graph.neighbors(graph.vertex("b")))
      found.push_back(graph.name(edge.target) + edge.length.to_string());
    return found;
  };
  EXPECT_THAT(neighbors_of_b(read("a b 1\nb c 2\nb b 3\nb c 4\n")), ElementsAre("a1", "c2", "b3", "c4"));
  EXPECT_THAT(neighbors_of_b(read("# Directed graph\na b 1\nb c 2\nb b 3\n")), ElementsAre("c2", "b3"));
}

TEST_F(Graphs, MisuseIsAnErrorAndNeverUndefined) {
  const Graph large = read("a b\nb c\nc a\n");
  const Graph small = read("a\n");
  std::vector<Distance> out(1);
  EXPECT_THAT([&] { small.distance(large.vertex("c"), large.vertex("a")); }, Fails(ErrorCode::bad_input));
  EXPECT_THAT([&] { small.name(Vertex()); }, Fails(ErrorCode::bad_input));
  EXPECT_THAT([&] { small.distances(std::vector<VertexPair>(1), out); }, Fails(ErrorCode::bad_input));
  EXPECT_THAT([&] { small.distances(std::vector<VertexPair>(2), out); }, Fails(ErrorCode::bad_input, "room for 1"));
  EXPECT_THAT([&] { small.vertex_at(1); }, Fails(ErrorCode::not_found));
  EXPECT_THAT([&] { small.edge_at(0); }, Fails(ErrorCode::not_found));
  EXPECT_THAT([&] { large.lca(large.vertex("a"), large.vertex("b")); },
              Fails(ErrorCode::unsupported, "needs a forest"));

  GraphBuilder builder;
  EXPECT_THAT([&] { builder.add_vertex(""); }, Fails(ErrorCode::bad_input, "empty"));
  EXPECT_THAT([&] { builder.add_vertex("\xff"); }, Fails(ErrorCode::bad_input, "not UTF-8"));
  EXPECT_THAT([&] { builder.add_edge(0, 1); }, Fails(ErrorCode::not_found));
  EXPECT_THAT([&] { builder.add_edge("a", "b", Distance()); }, Fails(ErrorCode::bad_input, "finite"));
  EXPECT_THAT([&] { builder.add_numbered_vertices(4'000'000'000); }, Fails(ErrorCode::limit));
}

TEST_F(Graphs, ANegativeCycleIsNamedOrNoted) {
  EXPECT_THAT([&] { read("# Directed\na b 1\nb c -5\nc a 1\na d 1\nb d 1\nc d 1\n"); },
              Fails(ErrorCode::bad_input, "negative cycle, '"));
  const Graph graph = read("a b 1\nb c -5\nc a 1\n");
  EXPECT_EQ(distance_between(graph, "a", "b"), "-4");
  EXPECT_THAT(graph.info().notes, ElementsAre(testing::HasSubstr("simple paths")));
}

TEST_F(Graphs, AMemoryLimitLeavesLabelsOutAndSaysSo) {
  Random random(2);
  const TestGraph expected = dress(sparse(500, random), 500, Ways::undirected, 1, 9, random);
  std::set<std::string, std::less<>> stages;
  const Graph graph =
      database_.build("g", builder_of(expected), IfExists::fail,
                      {1, 1000, [&](std::string_view stage, uint64_t, uint64_t) { stages.emplace(stage); }});
  EXPECT_EQ(graph.info().index, "core-search");
  EXPECT_THAT(graph.info().notes, ElementsAre(testing::HasSubstr("--memory-limit")));
  EXPECT_TRUE(stages.contains("indexing") && stages.contains("writing"));
  expect_distances(graph, expected);
}

TEST_F(Graphs, AMemoryLimitLeavesCutLabelsWhole) {
  Random random(4);
  const TestGraph expected = dress(strip(9000, 6), 9000, Ways::mixed, 1, 900, random);
  const Graph whole = build(builder_of(expected));
  const Graph graph = database_.build("small", builder_of(expected), IfExists::fail, {1, 1000, {}});
  EXPECT_EQ(graph.info().index, "cut-labels");
  EXPECT_EQ(graph.info().index_bytes, whole.info().index_bytes);
  expect_distances(graph, expected);
}

TEST_F(Graphs, AnIndexLimitHoldsThroughUpdatesAndSaysWhatItCosts) {
  Random random(5);
  const TestGraph expected = dress(grid(4900, random), 4900, Ways::symmetric, 1, 900, random);
  for (const auto& [limit, index, effect] :
       {std::tuple(1'500'000, "partial-labels", "top of the hierarchy"),
        std::tuple(400'000, "core-search", "search of the core"), std::tuple(1, "plain-search", "plain search")}) {
    GraphBuilder builder = builder_of(expected);
    builder.set_index_limit(limit);
    const Graph graph = build(std::move(builder));
    EXPECT_EQ(graph.info().index, index);
    EXPECT_THAT(graph.info().notes,
                ElementsAre(testing::AllOf(testing::HasSubstr(effect), testing::HasSubstr("--index-limit"))));
    const std::vector<int64_t> row = Naive(expected).distances(3);
    for (size_t v = 0; v < row.size(); v += 97)
      ASSERT_EQ(graph.distance(graph.vertex_at(3), graph.vertex_at(v)), distance_of(row[v]));
    const Graph changed = database_.update("g", std::move(GraphUpdate().add_edge("7", "4000", 1)));
    EXPECT_LE(changed.info().index_bytes, limit);
    EXPECT_EQ(distance_between(changed, "7", "4000"), "1");
  }
}

TEST_F(Graphs, AForestKeepsItsIndexAboveALimitAndSaysSo) {
  Random random(6);
  GraphBuilder builder = builder_of(dress(tree(300, random), 300, Ways::undirected, 1, 9, random));
  builder.set_index_limit(100);
  EXPECT_THAT(build(std::move(builder)).info().notes, ElementsAre(testing::HasSubstr("cannot be stored with less")));
}

TEST_F(Graphs, AnExceptionFromProgressStopsTheBuild) {
  Random random(3);
  const Resources impatient{0, 0, [](std::string_view stage, uint64_t, uint64_t) {
                              if (stage == "cutting the core") throw std::logic_error("enough");
                            }};
  EXPECT_THROW(database_.build("g", builder_of(dress(grid(3000, random), 3000, Ways::undirected, 1, 9, random)),
                               IfExists::fail, impatient),
               std::logic_error);
  EXPECT_FALSE(fs::exists(scratch_ / "db"));
}

}  // namespace
}  // namespace furlong::test
