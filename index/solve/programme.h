#pragma once

#include <optional>

#include "index/solve/problem.h"

// The dynamic programme over the decomposition, for every problem that marks vertices and chooses edges at least cost.
namespace furlong::index {

using Mark = int;
inline constexpr int kImpossible = -1;

// A partial solution on a subgraph that meets the rest at two terminals: their marks as the subgraph sees them, and
// whatever else the rest must know, such as whether a path joins them.
struct State {
  Mark first;
  Mark second;
  int link = 0;
};

class Rules {
 public:
  Rules(int mark_count, int link_count) : marks(mark_count), links(link_count) {}
  virtual ~Rules() = default;

  const int marks;
  const int links;  // there are at most 255 states

  // Whether a vertex may have this mark before any edge is seen.
  virtual bool starts(Mark /*mark*/) const { return true; }

  // One vertex's mark in two subgraphs together.
  virtual Mark merge(Mark a, Mark b) const { return a == b ? a : kImpossible; }

  // How a lone edge from `first` to `second` gives this state: unchosen (0), chosen (1) or not at all.
  virtual int edge(State state, bool is_directed) const = 0;

  // The link of two subgraphs with the same terminals.
  virtual int parallel(State /*a*/, State /*b*/) const { return 0; }

  // The link of two subgraphs whose first terminal is the same vertex, which now has its final `mark`.
  virtual int series(State /*a*/, State /*b*/, Mark /*mark*/) const { return 0; }

  // The cost of a final mark, or kInfinite.
  virtual Length vertex_cost(VertexId v, Mark mark) const = 0;

  // What a chosen edge's length counts for: 1, or -1 to seek the greatest total.
  virtual Length length_factor() const { return 1; }

  virtual bool accepts(int /*link*/) const { return true; }
};

struct Optimum {
  Length cost;
  Array<uint8_t> marks;  // by vertex
  std::vector<EdgeId> chosen;

  std::vector<VertexId> marked(Mark mark) const;
};

// Empty if there is no solution. Loops are passed over. O((n + m) s^2) for s states.
std::optional<Optimum> minimise(const Instance& instance, const Rules& rules);

std::vector<bool> vertices_with_loops(const EdgeList& graph);

}  // namespace furlong::index
