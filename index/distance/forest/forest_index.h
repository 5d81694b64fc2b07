#pragma once

#include <memory>

#include "index/decompose/rooted_forest.h"
#include "index/distance/distance_index.h"
#include "index/distance/range_min.h"

namespace furlong::index {

// Slots are preorder numbers. The lowest common ancestor of two is the least parent after the first, up to the second.
// Lengths may be negative. Every call but `path` and `row` is O(1).
class ForestIndex : public DistanceIndex {
 public:
  explicit ForestIndex(const storage::ColumnSource& columns)
      : DistanceIndex(columns), parents_(columns, "distance.parents"), last_(columns.column<Slot>("forest.last")) {}

  // kNone at a root, and across trees.
  Slot parent(Slot s) const { return parents_.key(s) - 1; }
  virtual Slot lca(Slot a, Slot b) const = 0;

  Slot last_descendant(Slot s) const { return last_[s]; }
  bool is_ancestor(Slot above, Slot below) const { return above <= below && below <= last_[above]; }

  std::vector<VertexId> path(VertexId from, VertexId to) const final;

 protected:
  template <class Record>
  [[gnu::always_inline]] Slot meet(Slot low, Slot high, const Record& at_low, const Record& at_high) const {
    if (RangeMin::in_one_block(low, high)) [[unlikely]] {
      return low == high ? low : parents_.near(low, high) - 1;
    }
    return parents_.far(low, high, at_low.ends.after, at_high.ends.through) - 1;
  }

 private:
  RangeMin parents_;  // keys are parents plus one, so that a root's is the least
  storage::Column<Slot> last_;
};

void build_forest_index(const RootedForest& forest, storage::ColumnSet& columns);
std::unique_ptr<ForestIndex> open_forest_index(const storage::ColumnSource& columns);

}  // namespace furlong::index
