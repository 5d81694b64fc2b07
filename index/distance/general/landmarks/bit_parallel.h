#pragma once

#include <vector>

#include "index/decompose/vertex_cut.h"
#include "index/distance/general/layout.h"

namespace furlong::index {

struct BitParallelLabels {
  Array<general::BitParallelLabel> labels;  // empty if some distance does not fit
  std::vector<bool> is_hub;                 // every path through such a vertex is covered
  std::vector<uint32_t> groups;             // for each root: itself, then the neighbour of each bit, or kNone
};

// Akiba, Iwata and Yoshida's labels, for an undirected graph of unit lengths whose vertices and neighbour lists are
// sorted by importance. One breadth-first search covers a root and its chosen neighbours.
BitParallelLabels build_bit_parallel_labels(const Skeleton& graph);

// The shortest distance through any hub, or at least BitParallelLabel::kUnreached.
uint32_t bit_parallel_distance(const general::BitParallelLabel& a, const general::BitParallelLabel& b);

}  // namespace furlong::index
