#include "index/distance/treewidth_two/clusters.h"

#include <deque>
#include <numeric>
#include <tuple>
#include <utility>

namespace furlong::index {
namespace {

// The unfinished cluster that a vertex tops. A finished one is seen from above as size 0 with one exit.
struct Growing {
  uint8_t size;
  uint8_t exits;

  bool is_finished() const { return size == 0; }
};

constexpr Growing kFinished{0, 1};

Growing grow(const std::array<Rank, 3>& children, Array<Growing>& below) {
  const auto merged = [&] {
    size_t size = 1;
    size_t exits = 0;
    for (const Rank child : children) {
      size += child == kNone ? 0 : below[child].size;
      exits += child == kNone ? 0 : below[child].exits;
    }
    const bool fits = size <= kMaxClusterSize && exits <= 1;
    return fits ? Growing{static_cast<uint8_t>(size), static_cast<uint8_t>(exits)} : kFinished;
  };
  if (const Growing all = merged(); !all.is_finished()) return all;

  // Only one child can be cut off: the one that has an exit already, else the largest.
  const auto urgency = [&](Rank child) { return child == kNone ? 0 : below[child].exits << 8U | below[child].size; };
  below[std::max({children[0], children[1], children[2]}, [&](Rank a, Rank b) { return urgency(a) < urgency(b); })] =
      kFinished;
  if (const Growing rest = merged(); !rest.is_finished()) return rest;

  for (const Rank child : children) {
    if (child != kNone) below[child] = kFinished;
  }
  return kFinished;
}

}  // namespace

// Vertices with one separator hang from each other in a chain, so a vertex has at most three children, however many
// neighbours it has: the first on each of its sides, and its next sibling.
Clustering make_clusters(const TwoTree& tree) {
  Array<std::array<Rank, 2>> first_child(tree.size(), {kNone, kNone});
  Rank first_root = kNone;
  Array<Rank> above(tree.size(), kNone);
  Array<Growing> growing(tree.size());
  constexpr Rank kAhead = 16;
  for (Rank r = 0; r < tree.size(); ++r) {
    if (r + 2 * kAhead < tree.size()) {
      if (const Rank parent = tree[r + 2 * kAhead].parent; parent != kNone) fetch_ahead(&first_child[parent]);
      for (const Rank child : first_child[r + kAhead]) {
        if (child == kNone) continue;
        fetch_ahead(&growing[child]);
        fetch_ahead(&above[child]);
      }
    }
    Rank& chain = tree[r].parent == kNone ? first_root : first_child[tree[r].parent][tree[r].side];
    const std::array<Rank, 3> children{first_child[r][0], first_child[r][1], std::exchange(chain, r)};
    growing[r] = grow(children, growing);
    for (const Rank child : children) {
      if (child != kNone) above[child] = r;
    }
  }

  Clustering result{{}, Array<uint32_t>(tree.size())};
  for (auto r = static_cast<Rank>(tree.size()); r-- > 0;) {
    if (r >= kAhead && above[r - kAhead] != kNone) fetch_ahead(&result.cluster_of[above[r - kAhead]]);
    uint32_t cluster = above[r] == kNone ? kNone : result.cluster_of[above[r]];
    if (cluster == kNone || growing[r].is_finished()) {
      if (cluster != kNone) ++result.clusters[cluster].children;
      result.clusters.push_back({cluster, 0, above[r], r, 0});
      cluster = static_cast<uint32_t>(result.clusters.size() - 1);
    }
    result.cluster_of[r] = cluster;
    ++result.clusters[cluster].size;
  }
  return result;
}

std::vector<uint32_t> split_clusters(const std::vector<Cluster>& clusters,
                                     const std::function<void(const Split&)>& visit) {
  std::vector<uint32_t> order(clusters.size());
  std::iota(order.begin(), order.end(), 0);
  std::vector<uint32_t> weight(clusters.size());
  std::vector<uint8_t> is_below(clusters.size());
  std::vector<uint32_t> lower_half;
  std::deque<std::pair<size_t, size_t>> pieces{{0, order.size()}};
  for (; !pieces.empty(); pieces.pop_front()) {
    const auto [begin, end] = pieces.front();
    if (end - begin < 2) continue;
    const std::span members(order.data() + begin, end - begin);
    for (const uint32_t c : members) weight[c] = 1;
    uint32_t below = kNone;
    size_t smaller_half = 0;
    for (size_t i = members.size(); i-- > 1;) {
      const uint32_t c = members[i];
      weight[clusters[c].parent] += weight[c];
      const size_t half = std::min<size_t>(weight[c], members.size() - weight[c]);
      if (half > smaller_half) std::tie(smaller_half, below) = std::pair(half, c);
    }
    const size_t middle = end - weight[below];
    visit({members, below, begin, middle});

    is_below[members[0]] = 0;
    lower_half.clear();
    size_t kept = 1;
    for (const uint32_t c : members.subspan(1)) {
      is_below[c] = c == below ? 1 : is_below[clusters[c].parent];
      if (is_below[c] != 0) {
        lower_half.push_back(c);
      } else {
        members[kept++] = c;
      }
    }
    std::copy(lower_half.begin(), lower_half.end(), members.subspan(kept).begin());
    pieces.emplace_back(begin, middle);
    pieces.emplace_back(middle, end);
  }
  std::vector<uint32_t> position(order.size());
  for (uint32_t i = 0; i < order.size(); ++i) position[order[i]] = i;
  return position;
}

}  // namespace furlong::index
