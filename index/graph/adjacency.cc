#include "index/graph/adjacency.h"

#include <numeric>

#include "index/graph/disjoint_sets.h"

namespace furlong::index {

Adjacency::Adjacency(const EdgeList& graph) : starts(graph.vertices + 1) {
  constexpr size_t kAhead = 24;
  const auto prefetch_starts = [&](const Edge& edge) {
    fetch_ahead(&starts[edge.source]);
    fetch_ahead(&starts[edge.target]);
  };
  for (size_t e = 0; e < graph.edges.size(); ++e) {
    if (e + kAhead < graph.edges.size()) prefetch_starts(graph.edges[e + kAhead]);
    const Edge& edge = graph.edges[e];
    ++starts[edge.source];
    if (edge.source != edge.target) ++starts[edge.target];
  }
  std::partial_sum(starts.begin(), starts.end(), starts.begin());
  incidences.resize(starts.back());
  for (auto e = static_cast<EdgeId>(graph.edges.size()); e-- > 0;) {
    if (e >= 2 * kAhead) {
      prefetch_starts(graph.edges[e - 2 * kAhead]);
      fetch_ahead(&incidences[starts[graph.edges[e - kAhead].source] - 1]);
      fetch_ahead(&incidences[starts[graph.edges[e - kAhead].target] - 1]);
    }
    const Edge& edge = graph.edges[e];
    incidences[--starts[edge.source]] = {edge.target, 2 * e};
    if (edge.source != edge.target) incidences[--starts[edge.target]] = {edge.source, 2 * e + 1};
  }
}

size_t count_components(const EdgeList& graph) {
  DisjointSets sets(graph.vertices);
  size_t components = graph.vertices;
  for (const Edge& edge : graph.edges) components -= sets.unite(edge.source, edge.target) ? 1 : 0;
  return components;
}

}  // namespace furlong::index
