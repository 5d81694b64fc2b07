// Included once for each instruction set, as Highway's "-inl.h" files are.
#if defined(FURLONG_BIT_PARALLEL_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef FURLONG_BIT_PARALLEL_INL_H
#undef FURLONG_BIT_PARALLEL_INL_H
#else
#define FURLONG_BIT_PARALLEL_INL_H
#endif

#include <hwy/highway.h>

#include "index/distance/general/layout.h"

HWY_BEFORE_NAMESPACE();
namespace furlong::index::HWY_NAMESPACE {

// Through a root it is the sum of the two distances: less two if one neighbour is nearer to both ends, else less one
// if it is nearer to one end and as near to the other.
HWY_INLINE uint32_t through_roots(const general::BitParallelLabel& a, const general::BitParallelLabel& b) {
  namespace hn = hwy::HWY_NAMESPACE;
  using Label = general::BitParallelLabel;
  const hn::CappedTag<uint64_t, Label::kRoots> lanes;
  const auto neighbor_bits = hn::Set(lanes, (uint64_t{1} << Label::kNeighbors) - 1);
  auto best = hn::Set(lanes, 2 * Label::kUnreached);
  for (size_t i = 0; i < Label::kRoots; i += hn::Lanes(lanes)) {
    const auto a_nearer = hn::LoadU(lanes, &a.nearer[i]);
    const auto b_nearer = hn::LoadU(lanes, &b.nearer[i]);
    const auto both = hn::And(hn::And(a_nearer, b_nearer), neighbor_bits);
    const auto either = hn::Or3(both, hn::And(a_nearer, hn::LoadU(lanes, &b.as_near[i])),
                                hn::And(b_nearer, hn::LoadU(lanes, &a.as_near[i])));
    // A true comparison is minus one.
    const auto saved = hn::Add(hn::VecFromMask(lanes, hn::Ne(both, hn::Zero(lanes))),
                               hn::VecFromMask(lanes, hn::Ne(either, hn::Zero(lanes))));
    const auto sum = hn::Add(hn::ShiftRight<Label::kNeighbors>(a_nearer), hn::ShiftRight<Label::kNeighbors>(b_nearer));
    best = hn::Min(best, hn::Add(sum, saved));
  }
  return static_cast<uint32_t>(hn::GetLane(hn::MinOfLanes(lanes, best)));
}

}  // namespace furlong::index::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
