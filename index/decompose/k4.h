#pragma once

#include <array>
#include <optional>
#include <vector>

#include "index/graph/edge_list.h"

namespace furlong::index {

// Six paths that join four corners pairwise and share nothing else.
using SubdividedK4 = std::array<std::vector<VertexId>, 6>;

// Empty if the treewidth is at most 2. Direction is ignored. O(n + m), but for sorting each vertex's neighbours.
std::optional<SubdividedK4> find_k4(const EdgeList& graph);

inline std::array<VertexId, 4> corners_of(const SubdividedK4& k4) {
  return {k4[0].front(), k4[0].back(), k4[1].back(), k4[2].back()};
}

}  // namespace furlong::index
