#include <map>

#include "index/extremes/pairs.h"

namespace furlong::index {

// Narrows a range of distances until it holds one. What each count shows serves the later ranks too.
std::vector<Length> select_longest(const PairCounter& counter, Length diameter, std::span<const uint64_t> ranks,
                                   const Work& work) {
  std::map<Length, uint64_t> at_least{{0, UINT64_MAX}, {diameter + 1, 0}};
  std::vector<Length> found;
  while (found.size() < ranks.size()) {
    work.report("selecting", found.size(), ranks.size());
    const uint64_t rank = ranks[found.size()];
    const auto above =
        std::find_if(at_least.begin(), at_least.end(), [&](const auto& known) { return known.second < rank; });
    const Length low = std::prev(above)->first;
    const Length width = above->first - low;
    if (width == 1 || rank == 1) {
      found.push_back(rank == 1 ? diameter : low);
      continue;
    }
    const Length step = (width - 1) / static_cast<Length>(counter.thresholds_at_once() + 1) + 1;
    const std::vector<uint64_t> counts = counter.count_from(low + step, step, static_cast<size_t>((width - 1) / step));
    for (const uint64_t wanted : ranks) {
      const auto enough =
          std::partition_point(counts.begin(), counts.end(), [&](uint64_t count) { return count >= wanted; });
      const Length last = low + (enough - counts.begin()) * step;
      if (enough != counts.begin()) at_least[last] = *(enough - 1);
      if (enough != counts.end()) at_least[last + step] = *enough;
    }
  }
  return found;
}

}  // namespace furlong::index
