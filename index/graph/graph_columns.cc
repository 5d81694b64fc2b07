#include "index/graph/graph_columns.h"

#include <span>

namespace furlong::index {

void store_graph(const EdgeList& graph, const Adjacency& adjacency, storage::ColumnSet& columns) {
  Array<VertexId> ends(2 * graph.edges.size());
  Array<Length> lengths(graph.edges.size());
  for (size_t e = 0; e < graph.edges.size(); ++e) {
    ends[2 * e] = graph.edges[e].source;
    ends[2 * e + 1] = graph.edges[e].target;
    lengths[e] = graph.edges[e].length;
  }
  Array<uint32_t> tagged_edges(adjacency.incidences.size());
  std::transform(adjacency.incidences.begin(), adjacency.incidences.end(), tagged_edges.begin(),
                 [](const Incidence& incidence) { return incidence.tagged_edge; });
  columns.set("graph.directed", graph.directed ? 1 : 0);
  columns.add("graph.ends", std::move(ends));
  storage::add_packed(columns, "graph.lengths", lengths);
  columns.add("graph.starts", adjacency.starts);
  columns.add("graph.incident", std::move(tagged_edges));
}

GraphView::GraphView(const storage::ColumnSource& columns)
    : directed_(columns.value("graph.directed") != 0),
      ends_(columns.column<VertexId>("graph.ends")),
      lengths_(columns, "graph.lengths"),
      starts_(columns.column<uint32_t>("graph.starts")),
      tagged_edges_(columns.column<uint32_t>("graph.incident")) {}

std::vector<Incidence> GraphView::incidences(VertexId v) const {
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
