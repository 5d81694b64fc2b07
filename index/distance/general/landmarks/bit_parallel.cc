#include "index/distance/general/landmarks/bit_parallel.h"

#include <atomic>
#include <utility>

#include "index/parallel/team.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "index/distance/general/landmarks/bit_parallel.cc"
#include <hwy/foreach_target.h>
// foreach_target.h must come first.
#include "index/distance/general/landmarks/bit_parallel-inl.h"

#if HWY_ONCE
#include "index/distance/dispatch.h"

namespace furlong::index {
namespace {

using Label = general::BitParallelLabel;

struct Sets {
  uint64_t nearer = 0;
  uint64_t as_near = 0;
};

// `hubs` is the root, then its chosen neighbours. False if two distances could add up to "unreached".
bool search_from(const Skeleton& graph, const std::vector<uint32_t>& hubs, size_t column, Array<Label>& labels) {
  std::vector<uint8_t> depth(graph.size(), Label::kUnreached);
  std::vector<Sets> sets(graph.size());
  std::vector<uint32_t> queue;
  if (!hubs.empty()) {
    queue.push_back(hubs[0]);
    depth[hubs[0]] = 0;
  }
  for (size_t i = 1; i < hubs.size(); ++i) sets[hubs[i]].nearer = uint64_t{1} << (i - 1);

  // A vertex pulls from the level above and from its own, whose `nearer` sets must be complete by then.
  for (size_t begin = 0, end = queue.size(); begin < end; begin = std::exchange(end, queue.size())) {
    const uint8_t level = depth[queue[begin]];
    if (level >= Label::kUnreached / 2) return false;
    for (size_t at = begin; at < end; ++at) {
      const uint32_t v = queue[at];
      uint64_t as_near = 0;
      for (const uint32_t neighbor : graph[v]) {
        if (depth[neighbor] == Label::kUnreached) {
          depth[neighbor] = level + 1;
          queue.push_back(neighbor);
        }
        const uint8_t found = depth[neighbor];
        as_near |=
            (sets[neighbor].as_near & -uint64_t{found < level}) | (sets[neighbor].nearer & -uint64_t{found == level});
        sets[neighbor].nearer |= sets[v].nearer & -uint64_t{found > level};
      }
      sets[v].as_near = as_near;
    }
  }
  for (size_t v = 0; v < graph.size(); ++v) {
    labels[v].nearer[column] = uint64_t{depth[v]} << Label::kNeighbors | sets[v].nearer;
    labels[v].as_near[column] = sets[v].as_near;
  }
  return true;
}

}  // namespace

uint32_t bit_parallel_distance(const Label& a, const Label& b) { return FURLONG_DISPATCH(through_roots)(a, b); }

BitParallelLabels build_bit_parallel_labels(const Skeleton& graph) {
  BitParallelLabels result{Array<Label>(graph.size()), std::vector<bool>(graph.size()), {}};
  std::array<std::vector<uint32_t>, Label::kRoots> groups;
  uint32_t root = 0;
  for (std::vector<uint32_t>& hubs : groups) {
    while (root < graph.size() && result.is_hub[root]) ++root;
    if (root == graph.size()) break;
    hubs.push_back(root);
    for (const uint32_t neighbor : graph[root]) {
      if (!result.is_hub[neighbor] && hubs.size() <= Label::kNeighbors) hubs.push_back(neighbor);
    }
    for (const uint32_t hub : hubs) result.is_hub[hub] = true;
  }
  for (const std::vector<uint32_t>& hubs : groups) {
    result.groups.insert(result.groups.end(), hubs.begin(), hubs.end());
    result.groups.insert(result.groups.end(), Label::kNeighbors + 1 - hubs.size(), kNone);
  }
  std::atomic<bool> fits = true;
  parallel_for(groups.size(), [&](size_t i) {
    if (!search_from(graph, groups[i], i, result.labels)) fits = false;
  });
  return fits ? std::move(result) : BitParallelLabels{};
}

}  // namespace furlong::index
#endif
