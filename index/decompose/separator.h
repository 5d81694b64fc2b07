#pragma once

#include <array>
#include <span>
#include <vector>

#include "index/decompose/elimination.h"

namespace furlong::index {

struct Separation {
  std::vector<VertexId> separator;  // at most two
  std::array<std::vector<VertexId>, 2> sides;
};

// No edge joins the sides, and each has at most two thirds of the weight. The elimination is complete, and no weight is
// negative. O(n).
Separation find_separation(const Elimination& elimination, std::span<const Length> weights);

}  // namespace furlong::index
