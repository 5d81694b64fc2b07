// As a least cut: its edges, and the vertices on the source's side.
#include "index/solve/programme.h"

namespace furlong::index {
namespace {

enum : Mark { kSourceSide, kSinkSide };

struct LeastCut final : Rules {
  explicit LeastCut(const Instance& instance) : Rules(2, 1), terminals(instance.terminals) {}

  int edge(State state, bool is_directed) const override {
    return state.first != state.second && (!is_directed || state.first == kSourceSide) ? 1 : 0;
  }
  Length vertex_cost(VertexId v, Mark mark) const override {
    return v == terminals[mark == kSourceSide ? 1 : 0] ? kInfinite : 0;
  }

  std::span<const VertexId> terminals;
};

}  // namespace

Answer max_flow(const Instance& instance) {
  const Optimum best = minimise(instance, LeastCut(instance)).value();
  return {best.cost, best.marked(kSourceSide), best.chosen};
}

}  // namespace furlong::index
