#include "index/distance/treewidth_two/treewidth_two_index.h"

#include "index/distance/treewidth_two/cluster_labels.h"
#include "index/distance/treewidth_two/cluster_labels_builder.h"

// Highway compiles what follows once for each instruction set, and picks one at run time.
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "index/distance/treewidth_two/treewidth_two_index.cc"
#include <hwy/foreach_target.h>
// foreach_target.h must come first.
#include <hwy/highway.h>

#include "index/distance/pairwise_index-inl.h"

HWY_BEFORE_NAMESPACE();
namespace furlong::index::HWY_NAMESPACE {

template <class Widths>
class TreewidthTwoView final : public PairwiseIndex<TreewidthTwoView<Widths>> {
 public:
  explicit TreewidthTwoView(const storage::ColumnSource& columns)
      : PairwiseIndex<TreewidthTwoView>(columns), labels_(columns), routes_(columns) {}

  [[gnu::always_inline]] void prefetch(Slot from, Slot to) const { labels_.prefetch(from, to); }
  [[gnu::always_inline]] Length query(Slot from, Slot to) const { return labels_.query(from, to); }

  std::vector<VertexId> path(VertexId from, VertexId to) const override {
    return routes_.among_removed(from, to, *this);
  }

 private:
  ClusterLabels<Widths> labels_;
  Routes routes_;
};

std::unique_ptr<DistanceIndex> open_treewidth_two(const storage::ColumnSource& columns) {
  switch (columns.pages("distance.portals.out").shape().element_bytes / 4) {
    case sizeof(two_tree::Short::Near): return std::make_unique<TreewidthTwoView<two_tree::Short>>(columns);
    case sizeof(two_tree::Medium::Near): return std::make_unique<TreewidthTwoView<two_tree::Medium>>(columns);
    default: return std::make_unique<TreewidthTwoView<two_tree::Long>>(columns);
  }
}

}  // namespace furlong::index::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace furlong::index {

HWY_EXPORT(open_treewidth_two);

std::unique_ptr<DistanceIndex> open_treewidth_two_index(const storage::ColumnSource& columns) {
  return HWY_DYNAMIC_DISPATCH(open_treewidth_two)(columns);
}

Array<VertexId> build_treewidth_two_index(const Elimination& elimination, const Shortcuts& shortcuts,
                                          storage::ColumnSet& columns) {
  Routes::store(elimination, shortcuts, columns);
  Array<uint32_t> at_slot = build_cluster_labels(make_two_tree(elimination, shortcuts), shortcuts.ways(), columns);
  for (uint32_t& entry : at_slot) entry = elimination.vertex[entry];
  return at_slot;
}

}  // namespace furlong::index
#endif
