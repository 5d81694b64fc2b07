#pragma once

#include "index/distance/distance_index.h"

namespace furlong::index {

// No index at all: each question searches the stored edges. Slots are vertices.
std::unique_ptr<DistanceIndex> open_plain_search_index(const storage::ColumnSource& columns);

}  // namespace furlong::index
