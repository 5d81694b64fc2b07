#include "index/graph/graph_columns.h"

namespace furlong::index {

namespace {

void store_lengths(const EdgeList& graph, storage::ColumnSet& columns) {
  Array<Length> lengths(graph.edges.size());
  std::transform(graph.edges.begin(), graph.edges.end(), lengths.begin(), [](const Edge& edge) { return edge.length; });
  storage::add_packed(columns, "graph.lengths", lengths);
  columns.set("graph.directed", graph.directed ? 1 : 0);
  Length total = 0;
  int64_t negative = 0;
  for (const Length length : lengths) {
    total += std::abs(length);
    negative += length < 0 ? 1 : 0;
  }
  columns.set("graph.total", total);
  columns.set("graph.negative", negative);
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
    : directed_(columns.value("graph.directed") != 0),
      lengths_(columns, "graph.lengths"),
      removed_(columns.column_if_any<EdgeId>("graph.removed")),
      added_(columns.column_if_any<Edge>("graph.added")),
      added_ends_(columns.column_if_any<uint64_t>("graph.added_ends")) {
  if (columns.find_column("graph.trees") != nullptr) {
    roots_ = columns.column<VertexId>("graph.trees");
    parents_ = columns.column<uint32_t>("distance.parents.keys");
    last_ = columns.column<VertexId>("forest.last");
  } else {
    ends_ = columns.column<VertexId>("graph.ends");
    starts_ = columns.column<uint32_t>("graph.starts");
    tagged_edges_ = columns.column<uint32_t>("graph.incident");
  }
  vertices_ = built_vertices() + static_cast<size_t>(columns.find_value("graph.added_vertices").value_or(0));
}

EdgeId GraphView::number_of(EdgeId stored) const {
  const size_t before = storage::partition_point(removed_.size(), [&](size_t i) { return removed_[i] < stored; });
  return before < removed_.size() && removed_[before] == stored ? kNone : static_cast<EdgeId>(stored - before);
}

// A vertex's edge to its parent has its own number, less one for each tree so far.
Edge GraphView::tree_edge(EdgeId e) const {
  const auto child =
      static_cast<VertexId>(e + storage::partition_point(roots_.size(), [&](size_t t) { return roots_[t] - t <= e; }));
  return {parents_[child] - 1, child, lengths_[e]};
}

size_t GraphView::first_added(VertexId v) const {
  return storage::partition_point(added_ends_.size(), [&](size_t i) { return added_ends_[i] >> 32U < v; });
}

std::vector<Incidence> GraphView::incidences(VertexId v) const {
  std::vector<Incidence> found;
  for_each_incidence(v, [&](Incidence incidence) {
    found.push_back(incidence);
    return true;
  });
  return found;
}

size_t GraphView::weight(VertexId v) const {
  const size_t added = added_.empty() ? 0 : first_added(v + 1) - first_added(v);
  if (v >= built_vertices()) return added;
  return added + (roots_.empty() ? starts_[v + 1] - starts_[v] : last_[v] - v + 1);
}

EdgeList GraphView::load() const {
  EdgeList graph{vertices(), directed_, Array<Edge>(edges())};
  size_t skipped = 0;
  for (EdgeId stored = 0; stored < stored_edges(); ++stored) {
    if (skipped < removed_.size() && removed_[skipped] == stored) {
      ++skipped;
    } else {
      graph.edges[stored - skipped] = stored_edge(stored);
    }
  }
  return graph;
}

}  // namespace furlong::index
