#pragma once

#include <memory>

#include "index/decompose/sp_tree.h"
#include "index/distance/distance_index.h"

namespace furlong::index {

// For a two-terminal series-parallel DAG, with any lengths. Each vertex is the series node that creates it, and slots
// follow the sp-tree's in-order, which is topological. x reaches a later y exactly when their lowest common ancestor
// is a series node z, and then d(x, y) = to_sink[x] + from_source[y] - (to_sink[z] + from_source[z]). O(1).
void build_sp_dag_index(const EdgeList& graph, const SpTree& tree, storage::ColumnSet& columns);
std::unique_ptr<DistanceIndex> open_sp_dag_index(const storage::ColumnSource& columns);

}  // namespace furlong::index
