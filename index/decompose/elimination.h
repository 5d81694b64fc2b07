#pragma once

#include <array>
#include <span>

#include "index/graph/edge_list.h"

namespace furlong::index {

using Rank = uint32_t;  // position in an elimination order

// The result of removing vertices with at most two neighbours, and joining those two, for as long as there are any.
// Direction, loops and parallel edges are ignored. Nothing remains exactly when the treewidth is at most 2.
struct Elimination {
  Array<VertexId> vertex;  // by rank: the removed vertices, then the core that remains
  Array<Rank> rank;        // by vertex

  // The neighbours that each removed vertex had when it went, the lower rank first; kNone where it had fewer.
  // The edges between `r` and `up[r][side]`, with all that was removed between them, form the bundle (r, side).
  Array<std::array<Rank, 2>> up;

  size_t adjacent_pairs = 0;  // in the graph as it was given

  size_t removed() const { return up.size(); }
  size_t core_size() const { return vertex.size() - up.size(); }

  // The side of `low`, a removed vertex, on which its neighbour `high` lies.
  size_t side(Rank low, Rank high) const { return up[low][0] == high ? 0 : 1; }
};

struct EliminationRules {
  std::span<const VertexId> postponed = {};  // removed only when nothing else can be
  bool pendant_only = false;                 // keeps vertices with two neighbours
};

// Vertices with two neighbours go before those with fewer, so a two-terminal series-parallel graph shrinks to one edge
// before any pendant vertex is removed. Expected O(n + m).
Elimination eliminate(const EdgeList& graph, const EliminationRules& rules = {});

}  // namespace furlong::index
