#pragma once

#include "engine/stored/graph_data.h"
#include "furlong/database.h"

namespace furlong::detail {

// A mere mark for a graph that can have no such index, so that the request outlives updates.
Part make_farthest_part(const GraphData& graph, const Resources& resources);

}  // namespace furlong::detail
