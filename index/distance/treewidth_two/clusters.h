#pragma once

#include <functional>
#include <span>

#include "index/decompose/two_tree.h"

namespace furlong::index {

inline constexpr size_t kMaxClusterSize = 64;

// A connected piece of a 2-tree that the rest of the graph meets at four portals: the separator above it (0 and 1) and
// the one below (2 and 3). Where the tree branches, a cluster is a single vertex, which is both lower portals.
//
// Within a cluster, vertices have local numbers: 0 and 1 are the upper portals, and members follow from 2.
struct Cluster {
  uint32_t parent = kNone;
  uint32_t size = 0;
  Rank anchor = kNone;  // the member of the parent that this cluster hangs from
  Rank top = kNone;
  uint32_t children = 0;
};

struct Clustering {
  std::vector<Cluster> clusters;  // parents first
  Array<uint32_t> cluster_of;     // by rank
};

// O(n / kMaxClusterSize) clusters, in O(n).
Clustering make_clusters(const TwoTree& tree);

// One cut in the balanced hierarchy over the clusters: the separator above `below`, within `members`.
struct Split {
  std::span<const uint32_t> members;  // parents first; they end up at positions from `begin`
  uint32_t below;
  size_t begin;
  size_t middle;  // where the two halves meet
};

// Halves the tree of clusters until single ones remain, visiting larger pieces first. Returns each cluster's position
// in an order where every piece is contiguous. O(c log c).
std::vector<uint32_t> split_clusters(const std::vector<Cluster>& clusters,
                                     const std::function<void(const Split&)>& visit);

}  // namespace furlong::index
