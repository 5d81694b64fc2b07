#pragma once

#include <vector>

#include "index/graph/edge_list.h"
#include "index/graph/work.h"

namespace furlong::index {

struct Bags {
  std::vector<std::vector<VertexId>> bags;
  std::vector<std::pair<uint32_t, uint32_t>> edges;  // they form one tree, even if the graph is disconnected
};

// Of width at most 2 wherever that exists, in O(n + m). A core is eliminated by least degree while that stays small,
// and by nested dissection from there on.
Bags decompose_into_bags(const EdgeList& graph, const Work& work);

}  // namespace furlong::index
