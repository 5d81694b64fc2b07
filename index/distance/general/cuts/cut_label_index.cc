#include "index/distance/general/general_index.h"
#include "index/distance/range_min.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "index/distance/general/cuts/cut_label_index.cc"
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
  using End = general::End<T>;

  explicit CutLabels(const storage::ColumnSource& columns)
      : rows_(columns.column<general::CutRow>("distance.rows")), depths_(columns, "distance.depths") {
    for (const Way way : {kOut, kIn}) {
      heads_[way] = columns.column<T>(column_for(way, "distance.heads", columns));
      labels_[way] = columns.column<T>(column_for(way, "distance.labels", columns));
    }
    in_heads_ = heads_[kOut].empty() ? 0 : kPerVector + 1;
    no_paths_.fill(general::kCap<T>);
  }

  HWY_INLINE void prefetch_rows(End from, End to) const {
    if (common_ancestors(from, to) < in_heads_) {
      heads_[kOut].prefetch(from.slot * kPerVector);
      heads_[kIn].prefetch(to.slot * kPerVector);
      return;
    }
    for (size_t i = 0; i < 2; ++i) {
      rows_.prefetch(from.attachment.portal[i]);
      rows_.prefetch(to.attachment.portal[i]);
    }
  }

  HWY_INLINE void prefetch_labels(End from, End to) const {
    const size_t common = common_ancestors(from, to);
    if (common < in_heads_) return;
    const std::array<Row, 4> rows = rows_of(from.attachment, to.attachment);
    for (size_t i = 0; i < common; i += kPerVector) {
      for (const Row& each : rows) fetch_ahead(each.entries + i);
    }
  }

  HWY_INLINE T between(End from, End to) const {
    const size_t common = common_ancestors(from, to);
    if (common >= in_heads_) return along_rows(from.attachment, to.attachment, common);
    const T* out = &heads_[kOut][from.slot * kPerVector];
    const T* in = &heads_[kIn][to.slot * kPerVector];
    auto best = hn::Set(kLanes, general::kCap<T>);
    for (size_t i = 0; i < kPerVector; i += hn::Lanes(kLanes)) {
      const auto sum = hn::Add(hn::LoadU(kLanes, out + i), hn::LoadU(kLanes, in + i));
      best = hn::IfThenElse(hn::FirstN(kLanes, common - std::min(common, i)), hn::Min(best, sum), best);
    }
    return hn::GetLane(hn::MinOfLanes(kLanes, best));
  }

 private:
  static constexpr size_t kPerVector = general::kPerVector<T>;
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

  HWY_INLINE std::array<Row, 4> rows_of(const Attachment& start, const Attachment& end) const {
    return {row(kOut, start.portal[0]), row(kOut, start.portal[1]), row(kIn, end.portal[0]), row(kIn, end.portal[1])};
  }

  HWY_INLINE T along_rows(const Attachment& start, const Attachment& end, size_t common) const {
    const std::array<Row, 4> rows = rows_of(start, end);
    auto best = hn::Set(kLanes, general::kCap<T>);
    for (size_t i = 0; i < common; i += hn::Lanes(kLanes)) {
      const auto sum = hn::Add(to_ancestors(start, rows[0], rows[1], i), to_ancestors(end, rows[2], rows[3], i));
      best = hn::IfThenElse(hn::FirstN(kLanes, std::min(common - i, kPerVector)), hn::Min(best, sum), best);
    }
    return hn::GetLane(hn::MinOfLanes(kLanes, best));
  }

  HWY_INLINE size_t common_ancestors(End from, End to) const {
    const uint32_t a = from.attachment.portal[0];
    const uint32_t b = to.attachment.portal[0];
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
  std::array<Col<T>, 2> heads_;               // by Way; they may be empty
  size_t in_heads_ = 0;                       // heads serve pairs with fewer common ancestors than this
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
