#include "index/distance/general/general_index.h"
#include "index/distance/range_min.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "index/distance/general/cut_label_index.cc"
#include <hwy/foreach_target.h>
// foreach_target.h must come first.
#include "index/distance/general/labelled_index-inl.h"

HWY_BEFORE_NAMESPACE();
namespace furlong::index::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;

// Two portals are neighbours, so the second is an ancestor of the first and its row lines up with the first's. One scan
// of four rows therefore covers all four pairs of portals.
template <class T, template <class> class Col>
class CutLabels {
 public:
  using Attachment = general::Attachment<T>;

  explicit CutLabels(const storage::ColumnSource& columns)
      : rows_(columns.column<general::CutRow>("distance.rows")), depths_(columns, "distance.depths") {
    for (const Way way : {kOut, kIn}) labels_[way] = columns.column<T>(column_for(way, "distance.labels", columns));
    no_paths_.fill(general::kCap<T>);
  }

  HWY_INLINE void prefetch_rows(const Attachment& start, const Attachment& end) const {
    for (const uint32_t portal : {start.portal[0], start.portal[1], end.portal[0], end.portal[1]})
      rows_.prefetch(portal);
  }

  HWY_INLINE void prefetch_labels(const Attachment& start, const Attachment& end) const {
    const size_t common = common_ancestors(start.portal[0], end.portal[0]);
    const std::array rows{row(kOut, start.portal[0]), row(kOut, start.portal[1]), row(kIn, end.portal[0]),
                          row(kIn, end.portal[1])};
    for (size_t i = 0; i < common; i += kPerVector) {
      for (const Row& each : rows) __builtin_prefetch(each.entries + i);
    }
  }

  HWY_INLINE T between(const Attachment& start, const Attachment& end) const {
    const Row out_first = row(kOut, start.portal[0]);
    const Row out_second = row(kOut, start.portal[1]);
    const Row in_first = row(kIn, end.portal[0]);
    const Row in_second = row(kIn, end.portal[1]);
    const size_t common = common_ancestors(start.portal[0], end.portal[0]);

    const auto no_path = hn::Set(kLanes, general::kCap<T>);
    auto best = no_path;
    for (size_t i = 0; i < common; i += hn::Lanes(kLanes)) {
      const auto sum =
          hn::Add(to_ancestors(start, out_first, out_second, i), to_ancestors(end, in_first, in_second, i));
      best = hn::Min(best, hn::IfThenElse(hn::FirstN(kLanes, std::min(common - i, kPerVector)), sum, no_path));
    }
    return hn::GetLane(hn::MinOfLanes(kLanes, best));
  }

 private:
  static constexpr size_t kPerVector = general::kVectorBytes / sizeof(T);
  static constexpr hn::CappedTag<T, kPerVector> kLanes{};

  // Padded to whole vectors with "no path".
  struct Row {
    const T* entries;
    size_t length;
  };

  HWY_INLINE Row row(Way way, uint32_t position) const {
    const general::CutRow& record = rows_[position];
    return {&labels_[way][record.start * kPerVector], record.length};
  }

  HWY_INLINE size_t common_ancestors(uint32_t a, uint32_t b) const {
    if (HWY_UNLIKELY(depths_.in_one_block(a, b))) return std::min(depths_.near(a, b), rows_[a].length);
    return depths_.far(a, b);
  }

  HWY_INLINE auto to_ancestors(const Attachment& attachment, Row first, Row second, size_t i) const {
    const T* rest = i < second.length ? second.entries + i : no_paths_.data();
    return hn::Min(hn::Add(hn::Set(kLanes, attachment.length[0]), hn::LoadU(kLanes, first.entries + i)),
                   hn::Add(hn::Set(kLanes, attachment.length[1]), hn::LoadU(kLanes, rest)));
  }

  Col<general::CutRow> rows_;
  RangeMin<Col> depths_;
  std::array<storage::Column<T>, 2> labels_;  // by Way; too large to check as a whole
  std::array<T, kPerVector> no_paths_{};
};

template <class T, template <class> class Col>
using CutLabelIndex = LabelledIndex<CutLabels<T, Col>, Col>;

std::unique_ptr<DistanceIndex> open_cut_labels(const storage::ColumnSource& columns) {
  switch (columns.pages("distance.labels.out").shape().element_bytes) {
    case 2: return open_view<CutLabelIndex, uint16_t>(columns);
    case 4: return open_view<CutLabelIndex, uint32_t>(columns);
    default: return open_view<CutLabelIndex, uint64_t>(columns);
  }
}

}  // namespace furlong::index::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
#include "index/distance/dispatch.h"

namespace furlong::index {

std::unique_ptr<DistanceIndex> open_cut_label_index(const storage::ColumnSource& columns) {
  return FURLONG_DISPATCH(open_cut_labels)(columns);
}

}  // namespace furlong::index
#endif
