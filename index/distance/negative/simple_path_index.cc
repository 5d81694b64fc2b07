#include "index/distance/negative/simple_path_index.h"

#include <numeric>
#include <optional>

#include "index/distance/negative/simple_paths.h"
#include "index/graph/graph_columns.h"

namespace furlong::index {
namespace {

// Slots are vertices.
class SimplePathIndex final : public DistanceIndex {
 public:
  explicit SimplePathIndex(const storage::ColumnSource& columns) : DistanceIndex(columns), graph_(columns) {}

  Length distance(Slot from, Slot to) const override { return SimplePaths(graph_.load(), from).distance(to); }

  void distances(std::span<const SlotPair> pairs, std::span<Length> out) const override {
    std::vector<size_t> order(pairs.size());
    std::iota(order.begin(), order.end(), 0);
    std::sort(order.begin(), order.end(), [&](size_t a, size_t b) { return pairs[a].from < pairs[b].from; });
    const EdgeList graph = graph_.load();
    for (size_t i = 0; i < order.size();) {
      const Slot from = pairs[order[i]].from;
      const SimplePaths paths(graph, from);
      for (; i < order.size() && pairs[order[i]].from == from; ++i) out[order[i]] = paths.distance(pairs[order[i]].to);
    }
  }

  void row(Slot from, std::span<Length> out) const override {
    const SimplePaths paths(graph_.load(), from);
    for (Slot to = 0; to < out.size(); ++to) out[to] = paths.distance(to);
  }

  size_t pairs_per_row() const override { return 1; }
  std::vector<VertexId> path(VertexId from, VertexId to) const override {
    return SimplePaths(graph_.load(), from).path(to);
  }

 private:
  GraphView graph_;
};

}  // namespace

std::unique_ptr<DistanceIndex> open_simple_path_index(const storage::ColumnSource& columns) {
  return std::make_unique<SimplePathIndex>(columns);
}

}  // namespace furlong::index
