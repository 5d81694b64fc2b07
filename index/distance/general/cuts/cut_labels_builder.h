#pragma once

#include <optional>

#include "index/decompose/elimination_tree.h"
#include "index/decompose/shortcuts.h"
#include "index/distance/index_kind.h"
#include "index/graph/work.h"

namespace furlong::index {

// Stores the core's contraction, and labels as many of its vertices as the limit on the index allows, from the top of
// the tree down. A label has the distances to the vertex's ancestors along upward arcs. The highest vertex of any path
// is a common ancestor of its ends, so a query adds two labels over their common prefix. Labels are computed as they
// are written.
//
// `columns` must have all the rest of the index, with lengths of `width` bytes. If not even the contraction fits, it is
// of no further use and nothing is returned. `shortfall` is set unless every vertex has a label.
std::optional<IndexKind> build_cut_labels(const Shortcuts& shortcuts, EliminationTree tree, size_t width,
                                          const Work& work, storage::ColumnSet& columns, Shortfall& shortfall);

}  // namespace furlong::index
