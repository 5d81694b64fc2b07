#pragma once

#include <optional>

#include "index/decompose/shortcuts.h"
#include "index/graph/work.h"
#include "storage/columns/column_set.h"

namespace furlong::index {

// Labels each core vertex with its distances to its ancestors in the elimination tree of `dissection`, along paths that
// stay below that ancestor. The highest vertex of any path is a common ancestor of its ends, so a query adds two rows
// over their common prefix. Returns each vertex's position, or stores nothing if the labels are too large.
// T is uint16_t, uint32_t or uint64_t.
template <class T>
std::optional<std::vector<uint32_t>> build_cut_labels(const Shortcuts& shortcuts, std::span<const uint32_t> dissection,
                                                      const Work& work, storage::ColumnSet& columns);

// Most pairs part at the first cuts. Where those are small, this gives every slot the first vector of a label of its
// own, so that such a pair costs two reads that wait for nothing. The labels and attachments must be in `columns`.
template <class T>
void add_label_heads(std::span<const Way> ways, storage::ColumnSet& columns);

}  // namespace furlong::index
