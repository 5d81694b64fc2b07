// Three colours always do, unless there is a loop.
#include "index/solve/programme.h"

namespace furlong::index {
namespace {

struct Colors final : Rules {
  explicit Colors(int count) : Rules(count, 1) {}

  int edge(State state, bool /*is_directed*/) const override { return state.first != state.second ? 0 : kImpossible; }
  Length vertex_cost(VertexId /*v*/, Mark /*mark*/) const override { return 0; }
};

}  // namespace

Answer coloring(const Instance& instance) {
  const std::vector<bool> has_loop = vertices_with_loops(instance.graph);
  if (std::count(has_loop.begin(), has_loop.end(), true) > 0) return {};
  if (has_loop.empty()) return {0};
  for (int count = instance.graph.edges.empty() ? 1 : 2;; ++count) {
    if (const std::optional<Optimum> found = minimise(instance, Colors(count)))
      return {count, {}, {}, {found->marks.begin(), found->marks.end()}};
  }
}

}  // namespace furlong::index
