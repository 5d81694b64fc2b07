#pragma once

#include <cstdint>
#include <functional>
#include <span>
#include <vector>

namespace furlong::index {

// An undirected graph without lengths.
struct Skeleton {
  size_t size() const { return starts.size() - 1; }
  std::span<const uint32_t> operator[](uint32_t v) const {
    return {neighbors.data() + starts[v], neighbors.data() + starts[v + 1]};
  }

  // The number of edges from `start` to each vertex; kNone where there is no path.
  std::vector<uint32_t> hops_from(uint32_t start) const;

  std::vector<uint32_t> starts{0};
  std::vector<uint32_t> neighbors;
};

// Few vertices whose removal parts a connected graph evenly, or nothing if every cut tried has more than `most`.
// Vertices are lined up between pairs of far-apart `poles`, and a maximum flow finds the least cut between the two ends
// of each line. The result does not depend on the number of threads. `on_line` is called after each.
std::vector<uint32_t> find_balanced_cut(const Skeleton& graph, size_t poles, size_t most,
                                        const std::function<void()>& on_line = {});

}  // namespace furlong::index
