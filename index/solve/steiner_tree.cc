#include "index/solve/programme.h"

namespace furlong::index {
namespace {

enum : Mark { kOffTree, kInTree };

// Bits of the link: the tree joins the terminals; the tree is complete.
enum : int { kConnected = 1, kComplete = 2 };

struct Steiner final : Rules {
  explicit Steiner(const Instance& instance) : Rules(2, 4), is_terminal(instance.graph.vertices) {
    for (const VertexId v : instance.terminals) is_terminal[v] = true;
  }

  int edge(State state, bool /*is_directed*/) const override {
    return state.link == 0                                                                 ? 0
           : state.link == kConnected && state.first == kInTree && state.second == kInTree ? 1
                                                                                           : kImpossible;
  }

  int parallel(State a, State b) const override { return (a.link & b.link) != 0 ? kImpossible : a.link | b.link; }

  int series(State a, State b, Mark mark) const override {
    const bool completes = mark == kInTree && ((a.link | b.link) & kConnected) == 0;
    const int complete = (a.link & kComplete) + (b.link & kComplete) + (completes ? kComplete : 0);
    return complete > kComplete ? kImpossible : complete | (a.link & b.link & kConnected);
  }

  Length vertex_cost(VertexId v, Mark mark) const override {
    return is_terminal[v] && mark == kOffTree ? kInfinite : 0;
  }

  std::vector<bool> is_terminal;
};

}  // namespace

Answer steiner_tree(const Instance& instance) {
  const std::optional<Optimum> best = minimise(instance, Steiner(instance));
  return best ? Answer{best->cost, best->marked(kInTree), best->chosen} : Answer();
}

}  // namespace furlong::index
