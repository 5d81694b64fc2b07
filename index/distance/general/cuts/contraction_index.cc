#include "index/distance/general/general_index.h"

namespace furlong::index {
namespace {

// A core with labels for the top of its tree, or with none.
class ContractionIndex final : public GeneralIndex {
 public:
  using GeneralIndex::GeneralIndex;

  Length distance(Slot from, Slot to) const override {
    const Portals start = portals(kOut, from);
    const Portals end = portals(kIn, to);
    const Length through_core = contraction().distance(start, end);
    return start.portal == end.portal ? or_within_piece(from, to, through_core) : through_core;
  }

  void distances(std::span<const SlotPair> pairs, std::span<Length> out) const override {
    for (size_t i = 0; i < pairs.size(); ++i) out[i] = distance(pairs[i].from, pairs[i].to);
  }

  size_t pairs_per_row() const override { return size() / 256 + 17; }
};

}  // namespace

std::unique_ptr<DistanceIndex> open_contraction_index(const storage::ColumnSource& columns) {
  return std::make_unique<ContractionIndex>(columns);
}

}  // namespace furlong::index
