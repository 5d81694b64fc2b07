#include "index/graph/graph_columns.h"

namespace furlong::index {

namespace {

void store_lengths(const EdgeList& graph, storage::ColumnSet& columns) {
  Array<Length> lengths(graph.edges.size());
  std::transform(graph.edges.begin(), graph.edges.end(), lengths.begin(), [](const Edge& edge) { return edge.length; });
  storage::add_packed(columns, "graph.lengths", lengths);
  columns.set("graph.directed", graph.directed ? 1 : 0);
  columns.set("graph.negative", graph.has_negative_length() ? 1 : 0);
}

}  // namespace

void store_preorder_forest(const EdgeList& graph, std::vector<VertexId> roots, storage::ColumnSet& columns) {
  store_lengths(graph, columns);
  columns.add("graph.trees", std::move(roots));
}

void store_graph(const EdgeList& graph, const Adjacency& adjacency, storage::ColumnSet& columns) {
  Array<VertexId> ends(2 * graph.edges.size());
  for (size_t e = 0; e < graph.edges.size(); ++e) {
    ends[2 * e] = graph.edges[e].source;
    ends[2 * e + 1] = graph.edges[e].target;
  }
  Array<uint32_t> tagged_edges(adjacency.incidences.size());
  std::transform(adjacency.incidences.begin(), adjacency.incidences.end(), tagged_edges.begin(),
                 [](const Incidence& incidence) { return incidence.tagged_edge; });
  store_lengths(graph, columns);
  columns.add("graph.ends", std::move(ends));
  columns.add("graph.starts", adjacency.starts);
  columns.add("graph.incident", std::move(tagged_edges));
}

GraphView::GraphView(const storage::ColumnSource& columns)
    : directed_(columns.value("graph.directed") != 0), lengths_(columns, "graph.lengths") {
  if (columns.find_column("graph.trees") != nullptr) {
    roots_ = columns.column<VertexId>("graph.trees");
    parents_ = columns.column<uint32_t>("distance.parents.keys");
    last_ = columns.column<VertexId>("forest.last");
  } else {
    ends_ = columns.column<VertexId>("graph.ends");
    starts_ = columns.column<uint32_t>("graph.starts");
    tagged_edges_ = columns.column<uint32_t>("graph.incident");
  }
}

// A vertex's edge to its parent has its own number, less one for each tree so far.
Edge GraphView::tree_edge(EdgeId e) const {
  const auto child =
      static_cast<VertexId>(e + storage::partition_point(roots_.size(), [&](size_t t) { return roots_[t] - t <= e; }));
  return {parents_[child] - 1, child, lengths_[e]};
}

std::vector<Incidence> GraphView::tree_incidences(VertexId v) const {
  const auto trees =
      static_cast<uint32_t>(storage::partition_point(roots_.size(), [&](size_t t) { return roots_[t] <= v; }));
  std::vector<Incidence> found;
  if (parents_[v] != 0) found.push_back({parents_[v] - 1, 2 * (v - trees) + 1});
  for (VertexId child = v + 1; child <= last_[v]; child = last_[child] + 1)
    found.push_back({child, 2 * (child - trees)});
  return found;
}

std::vector<Incidence> GraphView::incidences(VertexId v) const {
  if (!roots_.empty()) return tree_incidences(v);
  std::vector<Incidence> found;
  for (size_t i = starts_[v], end = starts_[v + 1]; i < end; ++i) {
    found.push_back({ends_[tagged_edges_[i] ^ 1U], tagged_edges_[i]});
  }
  return found;
}

EdgeList GraphView::load() const {
  EdgeList graph{vertices(), directed_, Array<Edge>(edges())};
  for (EdgeId e = 0; e < graph.edges.size(); ++e) graph.edges[e] = edge(e);
  return graph;
}

}  // namespace furlong::index
