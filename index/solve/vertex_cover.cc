// The cheapest vertex cover, whose complement is the dearest independent set. A vertex with a loop is in the cover.
#include <numeric>

#include "index/solve/programme.h"

namespace furlong::index {
namespace {

enum : Mark { kOut, kIn };

struct Cover final : Rules {
  explicit Cover(const Instance& instance)
      : Rules(2, 1), costs(instance.costs), has_loop(vertices_with_loops(instance.graph)) {}

  int edge(State state, bool /*is_directed*/) const override {
    return state.first == kIn || state.second == kIn ? 0 : kImpossible;
  }
  Length vertex_cost(VertexId v, Mark mark) const override {
    return mark == kIn ? costs[v] : has_loop[v] ? kInfinite : 0;
  }

  std::span<const Length> costs;
  std::vector<bool> has_loop;
};

}  // namespace

Answer vertex_cover(const Instance& instance) {
  const Optimum best = minimise(instance, Cover(instance)).value();
  return {best.cost, best.marked(kIn)};
}

Answer independent_set(const Instance& instance) {
  const Optimum best = minimise(instance, Cover(instance)).value();
  return {std::accumulate(instance.costs.begin(), instance.costs.end(), -best.cost), best.marked(kOut)};
}

}  // namespace furlong::index
