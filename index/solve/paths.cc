// The shortest Hamiltonian cycle and the heaviest simple path. Chosen edges get a direction, even if they had none.
#include "index/solve/programme.h"

namespace furlong::index {
namespace {

enum : Mark { kUnused = 0, kLeft = 1, kEntered = 2, kPassed = kLeft | kEntered };

// Bits of the link: a path joins the terminals; the one cycle has closed, or the one path has started.
enum : int { kJoined = 1, kSpent = 2 };

struct Walk : Rules {
  Walk() : Rules(4, 4) {}

  bool starts(Mark mark) const override { return mark == kUnused; }
  Mark merge(Mark a, Mark b) const override { return (a & b) == 0 ? a | b : kImpossible; }

  int edge(State state, bool is_directed) const override {
    if (state.first == kUnused && state.second == kUnused && state.link == 0) return 0;
    const bool is_forwards = state.first == kLeft && state.second == kEntered;
    const bool is_backwards = state.first == kEntered && state.second == kLeft && !is_directed;
    return state.link == kJoined && (is_forwards || is_backwards) ? 1 : kImpossible;
  }

  static int link(State a, State b, bool joined, bool spends) {
    const int spent = (a.link & kSpent) + (b.link & kSpent) + (spends ? kSpent : 0);
    return spent > kSpent ? kImpossible : spent | (joined ? kJoined : 0);
  }

  static bool both_joined(State a, State b) { return (a.link & b.link & kJoined) != 0; }
  static bool one_joined(State a, State b) { return ((a.link ^ b.link) & kJoined) != 0; }
};

struct Tour final : Walk {
  int parallel(State a, State b) const override { return link(a, b, one_joined(a, b), both_joined(a, b)); }
  int series(State a, State b, Mark /*mark*/) const override { return link(a, b, both_joined(a, b), false); }
  Length vertex_cost(VertexId /*v*/, Mark mark) const override { return mark == kPassed ? 0 : kInfinite; }
  bool accepts(int final_link) const override { return final_link == kSpent; }
};

struct LongestPath final : Walk {
  int parallel(State a, State b) const override {
    return both_joined(a, b) ? kImpossible : link(a, b, one_joined(a, b), false);
  }
  int series(State a, State b, Mark mark) const override { return link(a, b, both_joined(a, b), mark == kLeft); }
  Length vertex_cost(VertexId /*v*/, Mark /*mark*/) const override { return 0; }
  Length length_factor() const override { return -1; }
};

// Follows the chosen edges from `start`. A tour does not repeat its first vertex.
Answer follow(const EdgeList& graph, const std::vector<EdgeId>& chosen, VertexId start, Length value) {
  Array<std::array<EdgeId, 2>> at(graph.vertices, {kNone, kNone});  // the edge that leaves it first, if directed
  for (const EdgeId e : chosen) {
    const Edge& edge = graph.edges[e];
    at[edge.source][at[edge.source][0] == kNone ? 0 : 1] = e;
    if (!graph.directed) at[edge.target][at[edge.target][0] == kNone ? 0 : 1] = e;
  }
  Answer answer{value, {start}};
  for (VertexId v = start; answer.edges.size() < chosen.size();) {
    const EdgeId e = answer.edges.emplace_back(at[v][!answer.edges.empty() && at[v][0] == answer.edges.back() ? 1 : 0]);
    v = graph.edges[e].source == v ? graph.edges[e].target : graph.edges[e].source;
    if (v != start) answer.vertices.push_back(v);
  }
  return answer;
}

}  // namespace

Answer tour(const Instance& instance) {
  const std::optional<Optimum> best = minimise(instance, Tour());
  return best ? follow(instance.graph, best->chosen, 0, best->cost) : Answer();
}

Answer longest_path(const Instance& instance) {
  if (instance.graph.vertices == 0) return {};
  const Optimum best = minimise(instance, LongestPath()).value();
  return follow(instance.graph, best.chosen, best.chosen.empty() ? 0 : best.marked(kLeft)[0], -best.cost);
}

}  // namespace furlong::index
