#pragma once

#include <furlong/furlong.h>

#include "tests/support/naive.h"
#include "tests/support/scratch.h"

namespace furlong {

inline void PrintTo(const Distance& distance, std::ostream* out) { *out << distance.to_string(); }
inline void PrintTo(const Property& property, std::ostream* out) { *out << property.key << '=' << property.value; }

}  // namespace furlong

namespace furlong::test {

using Lines = std::vector<std::string>;

inline GraphBuilder builder_of(const TestGraph& graph) {
  GraphBuilder builder(graph.directed ? Direction::directed : Direction::undirected);
  builder.add_numbered_vertices(graph.vertices);
  for (const TestEdge& edge : graph.edges) builder.add_edge(edge.source, edge.target, edge.length);
  return builder;
}

inline Distance distance_of(int64_t naive) { return naive == kNoPath ? Distance() : Distance(naive); }

inline void expect_distances(const Graph& graph, const TestGraph& expected, size_t sources = 5) {
  const Naive naive(expected);
  ASSERT_EQ(graph.info().vertices, expected.vertices);
  for (size_t source = 0; source < expected.vertices; source += expected.vertices / sources + 1) {
    const std::vector<int64_t> row = naive.distances(source);
    for (size_t v = 0; v < row.size(); ++v) {
      ASSERT_EQ(graph.distance(graph.vertex_at(source), graph.vertex_at(v)), distance_of(row[v]))
          << source << " to " << v;
    }
  }
}

// From the source of the first edge: one to all, and some paths.
inline void expect_paths(const Graph& graph, const TestGraph& expected) {
  const Naive naive(expected);
  const uint32_t source = expected.edges[0].source;
  const std::vector<int64_t> row = naive.distances(source);
  const std::vector<Distance> found = graph.distances(graph.vertex_at(source));
  for (uint32_t v = 0; v < row.size(); ++v) {
    ASSERT_EQ(found[v], distance_of(row[v])) << "to " << v;
    if (v % 11 != 0) continue;
    std::vector<uint32_t> route;
    for (const Vertex step : graph.path(graph.vertex_at(source), graph.vertex_at(v))) route.push_back(step.index());
    ASSERT_EQ(naive.length_of(route, source, v), row[v]) << "to " << v;
  }
}

inline std::string distance_between(const Graph& graph, std::string_view from, std::string_view to) {
  return graph.distance(graph.vertex(from), graph.vertex(to)).to_string();
}

inline std::string with_properties(std::string line, std::vector<Property> properties) {
  std::sort(properties.begin(), properties.end(), [](const Property& a, const Property& b) { return a.key < b.key; });
  for (const Property& property : properties) line += " " + property.key + "=" + property.value;
  return line;
}

// "a-b 2 key=value" for each edge, with '>' if directed; then each vertex that has properties or no edge.
inline Lines lines_of(const Graph& graph) {
  Lines lines;
  std::vector<bool> on_edge(graph.info().vertices);
  for (size_t e = 0; e < graph.info().edges; ++e) {
    const Edge edge = graph.edge_at(e);
    on_edge[edge.source.index()] = on_edge[edge.target.index()] = true;
    const std::string ends = graph.name(edge.source) + (graph.info().directed ? ">" : "-") + graph.name(edge.target);
    lines.push_back(with_properties(ends + " " + edge.length.to_string(), graph.properties(edge)));
  }
  for (size_t i = 0; i < on_edge.size(); ++i) {
    const Vertex v = graph.vertex_at(i);
    if (!on_edge[i] || !graph.properties(v).empty())
      lines.push_back(with_properties(graph.name(v), graph.properties(v)));
  }
  return lines;
}

// A test with a database of its own.
class WithDatabase : public testing::Test {
 protected:
  Graph build(GraphBuilder builder, std::string_view name = "g") const {
    return database_.build(name, std::move(builder), IfExists::replace);
  }

  Graph read(std::string_view bytes, ReadOptions options = {}, std::string_view file = "input") {
    notes_.clear();
    options.note = [&](std::string_view note) { notes_.append(note).append("\n"); };
    return build(read_graph(scratch_.file(file, bytes), options));
  }

  Lines lines(std::string_view bytes, const ReadOptions& options = {}) { return lines_of(read(bytes, options)); }

  // `place` follows the file's name in the message, as in ":3:".
  void expect_refused(std::string_view bytes, const std::string& place, const std::string& cause,
                      const ReadOptions& options = {}, ErrorCode code = ErrorCode::bad_input) {
    EXPECT_THAT([&] { read(bytes, options); }, testing::AllOf(Fails(code, "input" + place), Fails(code, cause)))
        << bytes.substr(0, 200);
  }

  Scratch scratch_;
  Database database_ = Database::open_or_create(scratch_ / "db");
  std::string notes_;
};

template <class Change>
ReadOptions with(Change change) {
  ReadOptions options;
  change(options);
  return options;
}

}  // namespace furlong::test
