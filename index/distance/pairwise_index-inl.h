// Included once for each instruction set, as Highway's "-inl.h" files are.
#if defined(FURLONG_PAIRWISE_INDEX_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef FURLONG_PAIRWISE_INDEX_INL_H
#undef FURLONG_PAIRWISE_INDEX_INL_H
#else
#define FURLONG_PAIRWISE_INDEX_INL_H
#endif

#include <hwy/highway.h>

#include "index/distance/distance_index.h"

HWY_BEFORE_NAMESPACE();
namespace furlong::index::HWY_NAMESPACE {

// Makes the three distance calls from `View::query(from, to)`, inlined. In a batch, `View::prefetch(from, to)` runs
// ahead of it; a view without one overrides distances().
template <class View>
class PairwiseIndex : public DistanceIndex {
 public:
  using DistanceIndex::DistanceIndex;

  Length distance(Slot from, Slot to) const final { return view().query(from, to); }

  void distances(std::span<const SlotPair> pairs, std::span<Length> out) const override {
    constexpr size_t kAhead = 24;
    for (size_t i = 0; i < pairs.size(); ++i) {
      if constexpr (requires { view().prefetch(0, 0); }) {
        if (i + kAhead < pairs.size()) view().prefetch(pairs[i + kAhead].from, pairs[i + kAhead].to);
      }
      out[i] = view().query(pairs[i].from, pairs[i].to);
    }
  }

  void row(Slot from, std::span<Length> out) const final {
    for (Slot to = 0; to < out.size(); ++to) out[to] = view().query(from, to);
  }

 private:
  const View& view() const { return static_cast<const View&>(*this); }
};

}  // namespace furlong::index::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
