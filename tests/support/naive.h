#pragma once

#include <deque>
#include <functional>
#include <map>
#include <set>

#include "tests/support/shapes.h"

// The slow, plain twins that the indexes are tested against.
namespace furlong::test {

inline constexpr int64_t kNoPath = INT64_MAX;

class Naive {
 public:
  explicit Naive(const TestGraph& graph) : steps_(graph.vertices) {
    for (const TestEdge& edge : graph.edges) {
      add(edge.source, edge.target, edge.length);
      if (!graph.directed) add(edge.target, edge.source, edge.length);
    }
  }

  // The shortest edge to each neighbour.
  const std::map<uint32_t, int64_t>& steps(uint32_t v) const { return steps_[v]; }

  // Bellman and Ford's; there must be no negative cycle.
  std::vector<int64_t> distances(uint32_t source) const {
    std::vector<int64_t> best(steps_.size(), kNoPath);
    best[source] = 0;
    for (std::deque<uint32_t> queue{source}; !queue.empty(); queue.pop_front()) {
      for (const auto& [next, length] : steps_[queue.front()]) {
        if (best[queue.front()] + length >= best[next]) continue;
        best[next] = best[queue.front()] + length;
        queue.push_back(next);
      }
    }
    return best;
  }

  void for_each_simple_path(uint32_t source,
                            const std::function<void(const std::vector<uint32_t>&, int64_t)>& visit) const {
    std::vector<uint32_t> route{source};
    const std::function<void(int64_t)> extend = [&](int64_t so_far) {
      visit(route, so_far);
      for (const auto& [next, length] : steps_[route.back()]) {
        if (std::count(route.begin(), route.end(), next) != 0) continue;
        route.push_back(next);
        extend(so_far + length);
        route.pop_back();
      }
    };
    extend(0);
  }

  std::vector<int64_t> simple_distances(uint32_t source) const {
    std::vector<int64_t> best(steps_.size(), kNoPath);
    for_each_simple_path(
        source, [&](const auto& route, int64_t length) { best[route.back()] = std::min(best[route.back()], length); });
    return best;
  }

  // kNoPath unless it is a simple path of the graph with these ends.
  int64_t length_of(const std::vector<uint32_t>& route, uint32_t from, uint32_t to) const {
    if (route.empty() || route.front() != from || route.back() != to) return kNoPath;
    if (std::set(route.begin(), route.end()).size() != route.size()) return kNoPath;
    int64_t total = 0;
    for (size_t i = 1; i < route.size(); ++i) {
      if (!steps_[route[i - 1]].contains(route[i])) return kNoPath;
      total += steps_[route[i - 1]].at(route[i]);
    }
    return total;
  }

 private:
  void add(uint32_t from, uint32_t to, int64_t length) {
    if (from == to) return;
    int64_t& shortest = steps_[from].try_emplace(to, length).first->second;
    shortest = std::min(shortest, length);
  }

  std::vector<std::map<uint32_t, int64_t>> steps_;
};

}  // namespace furlong::test
