#pragma once

#include <optional>

#include "index/decompose/shortcuts.h"
#include "index/graph/work.h"
#include "storage/columns/column_set.h"

namespace furlong::index {

// Pruned landmark labelling of the core: a search from each vertex in order of degree, which stops wherever earlier
// labels already give the distance. Returns each vertex's position, or stores nothing if the labels are too large.
// It runs on all threads, with the same result for any number. T is uint32_t or uint64_t.
template <class T>
std::optional<std::vector<uint32_t>> build_landmark_labels(const Shortcuts& shortcuts, const Work& work,
                                                           storage::ColumnSet& columns);

}  // namespace furlong::index
