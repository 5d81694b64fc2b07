#include "index/distance/general/general_index.h"
#include "index/distance/search/two_way_search.h"
#include "index/parallel/scratch_pool.h"

namespace furlong::index {
namespace {

// A core without labels, searched from both ends. Positions are core vertices.
class CoreSearchIndex final : public GeneralIndex {
 public:
  using GeneralIndex::GeneralIndex;

  Length distance(Slot from, Slot to) const override {
    return or_within_piece(from, to, searches_.lease()->distance(core(), portals(kOut, from), portals(kIn, to)));
  }

  void distances(std::span<const SlotPair> pairs, std::span<Length> out) const override {
    for (size_t i = 0; i < pairs.size(); ++i) out[i] = distance(pairs[i].from, pairs[i].to);
  }

  size_t pairs_per_row() const override { return 16; }

 private:
  void core_row(Slot from, std::span<Length> out) const override {
    searches_.lease()->row(core(), portals(kOut, from), out);
  }

  std::vector<uint32_t> core_path(uint32_t from, uint32_t to) const override {
    return searches_.lease()->route(core(), from, to);
  }

  ScratchPool<TwoWaySearch<ArcsView>> searches_;
};

}  // namespace

std::unique_ptr<DistanceIndex> open_core_search_index(const storage::ColumnSource& columns) {
  return std::make_unique<CoreSearchIndex>(columns);
}

}  // namespace furlong::index
