#pragma once

#include <memory>

#include "index/distance/distance_index.h"

namespace furlong::index {

// For treewidth 2 with a negative cycle. It stores no labels: each source costs O(n) over the stored graph, whose
// columns must be among `columns`. A batch pays that once for each distinct source.
std::unique_ptr<DistanceIndex> open_simple_path_index(const storage::ColumnSource& columns);

}  // namespace furlong::index
