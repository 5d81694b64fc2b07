#include <bit>
#include <numeric>
#include <sdsl/rmq_support.hpp>

#include "tools/bench/baselines.h"

namespace furlong::bench {
namespace {

// Numbered in preorder from 1; the root's parent is 0.
struct Preorder {
  std::vector<uint32_t> number;
  std::vector<uint32_t> parent{0};
  std::vector<uint32_t> depth{0};
};

Preorder walk(const Input& tree) {
  std::vector<uint32_t> starts(tree.vertices + 1);
  for (const InputEdge& edge : tree.edges) {
    ++starts[edge.source];
    ++starts[edge.target];
  }
  std::partial_sum(starts.begin(), starts.end(), starts.begin());
  std::vector<std::pair<uint32_t, uint32_t>> arcs(starts.back());
  for (const InputEdge& edge : tree.edges) {
    arcs[--starts[edge.source]] = {edge.target, edge.length};
    arcs[--starts[edge.target]] = {edge.source, edge.length};
  }
  Preorder order{std::vector<uint32_t>(tree.vertices)};
  std::vector<std::array<uint32_t, 3>> stack{{0, 0, 0}};
  while (!stack.empty()) {
    const auto [v, parent, depth] = stack.back();
    stack.pop_back();
    order.number[v] = static_cast<uint32_t>(order.parent.size());
    order.parent.push_back(parent);
    order.depth.push_back(depth);
    for (uint32_t i = starts[v]; i < starts[v + 1]; ++i) {
      if (order.number[arcs[i].first] == 0) stack.push_back({arcs[i].first, order.number[v], depth + arcs[i].second});
    }
  }
  return order;
}

uint32_t lowest_bit(uint32_t bits) { return bits & (0 - bits); }

class SchieberVishkin {
 public:
  explicit SchieberVishkin(const Preorder& order) : nodes_(order.parent.size()), depth_above_run_(order.parent.size()) {
    for (uint32_t v = 1; v < nodes_.size(); ++v) nodes_[v] = {v, 0, order.depth[v]};
    for (size_t v = nodes_.size() - 1; v > 1; --v) {
      uint32_t& above = nodes_[order.parent[v]].run;
      if (lowest_bit(nodes_[v].run) > lowest_bit(above)) above = nodes_[v].run;
    }
    for (uint32_t v = 1; v < nodes_.size(); ++v) {
      const Node& parent = nodes_[order.parent[v]];
      nodes_[v].runs_above = parent.runs_above | lowest_bit(nodes_[v].run);
      if (parent.run != nodes_[v].run) depth_above_run_[nodes_[v].run] = parent.depth;
    }
  }

  size_t bytes() const { return nodes_.size() * (sizeof(Node) + sizeof(uint32_t)); }

  [[gnu::noinline]] int64_t distance(Pair pair) const {
    const Node& a = nodes_[pair.from];
    const Node& b = nodes_[pair.to];
    const uint32_t meeting = lowest_bit(a.runs_above & b.runs_above & (0 - std::bit_floor((a.run ^ b.run) | 1U)));
    return int64_t{a.depth} + b.depth - 2 * int64_t{std::min(depth_at_entry(a, meeting), depth_at_entry(b, meeting))};
  }

 private:
  struct Node {
    uint32_t run;
    uint32_t runs_above;
    uint32_t depth;
  };

  uint32_t depth_at_entry(const Node& node, uint32_t meeting) const {
    const uint32_t below = std::bit_floor(node.runs_above & (meeting - 1));
    return below == 0 ? node.depth : depth_above_run_[(node.run & (0 - below)) | below];
  }

  std::vector<Node> nodes_;
  std::vector<uint32_t> depth_above_run_;
};

// sdsl-lite's succinct range minima over the parents in preorder.
class RangeMinima {
 public:
  explicit RangeMinima(const Preorder& order) : parent_(order.parent), depth_(order.depth), minima_(&parent_) {}

  size_t bytes() const { return 2 * parent_.size() * sizeof(uint32_t) + sdsl::size_in_bytes(minima_); }

  [[gnu::noinline]] int64_t distance(Pair pair) const {
    if (pair.from == pair.to) return 0;
    const uint32_t top = parent_[minima_(std::min(pair.from, pair.to) + 1, std::max(pair.from, pair.to))];
    return int64_t{depth_[pair.from]} + depth_[pair.to] - 2 * int64_t{depth_[top]};
  }

 private:
  std::vector<uint32_t> parent_;
  std::vector<uint32_t> depth_;
  sdsl::rmq_succinct_sct<> minima_;
};

template <class Index>
TreeBaseline build(const Input& tree) {
  Preorder order = walk(tree);
  const auto index = std::make_shared<Index>(order);
  return {index->bytes(), std::move(order.number), [index](std::span<const Pair> pairs) {
            int64_t sum = 0;
            for (const Pair pair : pairs) sum += index->distance(pair);
            return sum;
          }};
}

}  // namespace

TreeBaseline schieber_vishkin(const Input& tree) { return build<SchieberVishkin>(tree); }
TreeBaseline sdsl_range_minima(const Input& tree) { return build<RangeMinima>(tree); }

}  // namespace furlong::bench
