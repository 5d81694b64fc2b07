#include "index/distance/general/label_costs.h"

#include <cmath>
#include <numeric>

namespace furlong::index {

// Directed graphs vary the most from one vertex to the next.
LabelCosts::LabelCosts(const CorePart& part, size_t width)
    : width_(width), hubs_(estimate_hubs(part, importance_by_degree(part.graph), part.shortcuts.symmetric ? 4 : 8)) {
  const Skeleton& graph = part.graph;
  uint32_t hub = 0;
  for (uint32_t v = 0; v < graph.size(); ++v) hub = graph[v].size() > graph[hub].size() ? v : hub;
  std::vector<uint32_t> hops = graph.hops_from(hub);
  std::erase(hops, kNone);
  const auto reached = static_cast<double>(hops.size());
  is_small_world_ = std::accumulate(hops.begin(), hops.end(), 0.0) / reached <= std::log2(reached);
  std::vector<size_t> levels(hops.size());
  for (const uint32_t level : hops) widest_level_ = std::max(widest_level_, ++levels[level]);
}

// Byte for byte, cut labels are read faster, and only they can be cut down to a limit. That is worth three times the
// size. In a small world it is worth half as much, since the contraction is dense and takes cubic time.
double LabelCosts::longest_good_label() const {
  return 64 + (is_small_world_ ? 1.5 : 3) * landmark_bytes() / static_cast<double>(width_);
}

// The cuts above a vertex add up to about two and a half times the first.
size_t LabelCosts::largest_good_cut() const { return static_cast<size_t>(longest_good_label() / 2.5); }

bool LabelCosts::suits_cuts(const Skeleton& graph) const {
  return widest_level_ <= largest_good_cut() || !find_balanced_cut(graph, 3, largest_good_cut()).empty();
}

}  // namespace furlong::index
