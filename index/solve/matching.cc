#include "index/solve/programme.h"

namespace furlong::index {
namespace {

enum : Mark { kFree, kMatched };

struct Matching final : Rules {
  Matching() : Rules(2, 1) {}

  bool starts(Mark mark) const override { return mark == kFree; }
  Mark merge(Mark a, Mark b) const override { return a + b <= kMatched ? a + b : kImpossible; }
  int edge(State state, bool /*is_directed*/) const override {
    return state.first == state.second ? state.first : kImpossible;
  }
  Length vertex_cost(VertexId /*v*/, Mark /*mark*/) const override { return 0; }
  Length length_factor() const override { return -1; }
};

}  // namespace

Answer matching(const Instance& instance) {
  Optimum best = minimise(instance, Matching()).value();
  return {-best.cost, {}, std::move(best.chosen)};
}

}  // namespace furlong::index
