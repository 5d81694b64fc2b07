#include "index/solve/programme.h"

namespace furlong::index {
namespace {

enum : Mark { kWaiting, kDominated, kDominating };

struct Domination final : Rules {
  explicit Domination(const Instance& instance) : Rules(3, 1), costs(instance.costs) {}

  bool starts(Mark mark) const override { return mark != kDominated; }
  Mark merge(Mark a, Mark b) const override {
    return (a == kDominating) == (b == kDominating) ? std::max(a, b) : kImpossible;
  }

  int edge(State state, bool /*is_directed*/) const override {
    const auto fits = [](Mark own, Mark other) {
      return own == kDominating || own == (other == kDominating ? kDominated : kWaiting);
    };
    return fits(state.first, state.second) && fits(state.second, state.first) ? 0 : kImpossible;
  }

  Length vertex_cost(VertexId v, Mark mark) const override {
    return mark == kDominating ? costs[v] : mark == kDominated ? 0 : kInfinite;
  }

  std::span<const Length> costs;
};

}  // namespace

Answer dominating_set(const Instance& instance) {
  const Optimum best = minimise(instance, Domination(instance)).value();
  return {best.cost, best.marked(kDominating)};
}

}  // namespace furlong::index
