#pragma once

#include <optional>

#include "index/decompose/shortcuts.h"
#include "index/distance/index_kind.h"
#include "index/graph/work.h"

namespace furlong::index {

// Each core vertex's position in the order of hubs.
std::vector<uint32_t> hub_positions(const Shortcuts& shortcuts);

// Pruned landmark labelling of the core, with lengths of `width` bytes: 4 or 8. It runs on all threads, with the same
// result for any number. `columns` must have all the rest of the index.
//
// If the labels are too large, `shortfall` is set. Then only the first vertices become hubs, and the arcs among the
// others are stored for a search. If that would save little, nothing is returned.
std::optional<IndexKind> build_landmark_labels(const Shortcuts& shortcuts, const std::vector<uint32_t>& position,
                                               size_t width, const Work& work, storage::ColumnSet& columns,
                                               Shortfall& shortfall);

}  // namespace furlong::index
