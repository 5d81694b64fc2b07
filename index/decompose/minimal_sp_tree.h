#pragma once

#include <vector>

#include "index/decompose/sp_tree.h"

namespace furlong::index {

struct SpTreeNode {
  SpType type;
  VertexId source;
  VertexId sink;
  EdgeId first_edge;  // the least below it
  std::vector<uint32_t> children;
};

// In preorder. No node has a child of its own type; a series node's children run from source to sink, and a parallel
// node's by their least edge. So a graph and its terminals have just one such tree.
std::vector<SpTreeNode> minimal_sp_tree(const SpTree& tree);

// The same with each node's children halved until there are two.
std::vector<SpTreeNode> binary_sp_tree(std::vector<SpTreeNode> nodes);

}  // namespace furlong::index
