#pragma once

#include <memory>

#include "index/decompose/sp_tree.h"
#include "index/distance/distance_index.h"

namespace furlong::index {

// A series node, by junction. The junctions inside the bundle from `source` to it follow it, up to `middle`; those of
// the bundle on to `sink` run from there to `end`. The graph's sink stands for the outermost bundle.
struct SeriesRecord {
  uint32_t source = kNone;
  uint32_t sink = kNone;
  uint32_t middle = 0;
  uint32_t end = 0;
  VertexId second = kNone;  // of the shortest path from `source` through it to `sink`
  VertexId last_but_one = kNone;
};

// Once a bundle has lost all its edges, it counts as this long, and a distance of half as much means no path. Every
// true one is less.
inline constexpr std::string_view kClosedLengthValue = "sp_dag.closed_length";

// For a two-terminal series-parallel DAG, with any lengths. Each vertex is the series node that creates it, and slots
// follow the sp-tree's in-order, which is topological. x reaches a later y exactly when their lowest common ancestor
// is a series node z, and then d(x, y) = to_sink[x] + from_source[y] - (to_sink[z] + from_source[z]). O(1).
void build_sp_dag_index(const EdgeList& graph, const SpTree& tree, storage::ColumnSet& columns);
std::unique_ptr<DistanceIndex> open_sp_dag_index(const storage::ColumnSource& columns);

}  // namespace furlong::index
