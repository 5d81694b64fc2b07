#pragma once

#include <optional>

#include "index/decompose/shortcuts.h"
#include "index/distance/index_kind.h"
#include "index/graph/work.h"

namespace furlong::index {

// Pruned landmark labelling of the core, in order of importance, with lengths of `width` bytes: 4 or 8. It runs on all
// threads, with the same result for any number. Returns each vertex's position; or, if the labels are too large, stores
// nothing and sets `shortfall`.
std::optional<std::vector<uint32_t>> build_landmark_labels(const Shortcuts& shortcuts, size_t width, const Work& work,
                                                           storage::ColumnSet& columns, Shortfall& shortfall);

}  // namespace furlong::index
