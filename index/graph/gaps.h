#pragma once

#include <vector>

#include "index/graph/edge_list.h"
#include "storage/columns/column.h"

namespace furlong::index {

// From `begin` up to `end`.
struct Span {
  uint32_t begin = 0;
  uint32_t end = 0;

  uint32_t size() const { return end - begin; }
  bool holds(Span other) const { return begin <= other.begin && other.end <= end; }
  auto operator<=>(const Span&) const = default;  // NOLINT(modernize-use-nullptr): a false alarm
};

// Spans of numbers that are left out, and the numbering of the rest without them.
class Gaps {
 public:
  // In rising order.
  void add(Span gap) {
    if (gap.size() == 0) return;
    gaps_.push_back(gap);
    before_.push_back(before_.back() + gap.size());
  }

  const std::vector<Span>& spans() const { return gaps_; }
  uint32_t total() const { return before_.back(); }

  bool contains(uint32_t number) const {
    const size_t passed = gaps_before(number);
    return passed < gaps_.size() && gaps_[passed].begin <= number;
  }

  uint32_t closed_up(uint32_t number) const { return number - before_[gaps_before(number)]; }
  uint32_t spread_out(uint32_t number) const {
    return number + before_[storage::partition_point(gaps_.size(),
                                                     [&](size_t i) { return gaps_[i].begin - before_[i] <= number; })];
  }

 private:
  size_t gaps_before(uint32_t number) const {
    return storage::partition_point(gaps_.size(), [&](size_t i) { return gaps_[i].end <= number; });
  }

  std::vector<Span> gaps_;
  std::vector<uint32_t> before_{0};
};

}  // namespace furlong::index
