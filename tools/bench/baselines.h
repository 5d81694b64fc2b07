#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <span>

#include "tools/bench/inputs.h"
#include "tools/bench/timing.h"

namespace furlong::bench {

inline constexpr int64_t kNoPath = INT64_MAX;

// Boost.Graph's Dijkstra on its compressed sparse rows, the fastest of its graph types.
class Dijkstra {
 public:
  explicit Dijkstra(const Input& input);
  ~Dijkstra();

  const std::vector<int64_t>& from(uint32_t source);

  // Stops when the target is settled.
  int64_t between(Pair pair);

 private:
  struct State;
  std::unique_ptr<State> state_;
};

// A distance index for one tree, in memory.
struct TreeBaseline {
  size_t bytes;
  std::vector<uint32_t> number;  // its own number for each vertex, which pairs are given in
  std::function<int64_t(std::span<const Pair>)> sum_of_distances;  // one call that is not inlined for each pair
};

TreeBaseline schieber_vishkin(const Input& tree);
TreeBaseline sdsl_range_minima(const Input& tree);

}  // namespace furlong::bench
