#include "index/graph/edge_finder.h"

namespace furlong::index {

void EdgeFinder::collect(VertexId at, VertexId other) {
  constexpr size_t kFewEdges = 32;
  constexpr size_t kQuestionsBeforeSorting = 4;
  found_.clear();
  Hub* hub = graph_.weight(at) > kFewEdges ? &hubs_[at] : nullptr;
  if (hub == nullptr || ++hub->questions < kQuestionsBeforeSorting) {
    return graph_.for_each_incidence(at, [&](Incidence edge) {
      if (edge.neighbor == other) found_.push_back(edge);
      return true;
    });
  }
  const auto by_neighbor = [](Incidence a, Incidence b) { return a.neighbor < b.neighbor; };
  if (hub->questions == kQuestionsBeforeSorting) {
    hub->by_neighbor = graph_.incidences(at);
    std::stable_sort(hub->by_neighbor.begin(), hub->by_neighbor.end(), by_neighbor);
  }
  const auto [begin, end] =
      std::equal_range(hub->by_neighbor.begin(), hub->by_neighbor.end(), Incidence{other, 0}, by_neighbor);
  found_.assign(begin, end);
}

std::span<const Incidence> EdgeFinder::between(VertexId from, VertexId to) {
  if (graph_.weight(from) <= graph_.weight(to)) {
    collect(from, to);
  } else {
    collect(to, from);
    for (Incidence& edge : found_) edge = {to, edge.tagged_edge ^ 1U};
  }
  return found_;
}

}  // namespace furlong::index
