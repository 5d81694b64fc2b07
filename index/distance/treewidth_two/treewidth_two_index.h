#pragma once

#include <memory>

#include "index/decompose/shortcuts.h"
#include "index/distance/distance_index.h"

namespace furlong::index {

// Indexes the removed vertices, along paths that avoid the core; on treewidth 2 that is the whole graph. Lengths are
// not negative. Returns the vertex at each of their slots, and leaves storing the slots to the caller. Frees
// `shortcuts.up` before the build needs the most memory.
Array<VertexId> build_treewidth_two_index(const Elimination& elimination, Shortcuts& shortcuts,
                                          storage::ColumnSet& columns);

std::unique_ptr<DistanceIndex> open_treewidth_two_index(const storage::ColumnSource& columns);

}  // namespace furlong::index
