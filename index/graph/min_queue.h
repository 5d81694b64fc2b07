#pragma once

#include <functional>
#include <queue>
#include <utility>
#include <vector>

#include "index/graph/edge_list.h"

namespace furlong::index {

// Dijkstra's queue. A vertex is pushed again when it improves, and the caller skips stale entries.
struct MinQueue
    : std::priority_queue<std::pair<Length, uint32_t>, std::vector<std::pair<Length, uint32_t>>, std::greater<>> {
  void clear() { c.clear(); }  // it keeps its memory
};

}  // namespace furlong::index
