#include "index/distance/general/general_index.h"
#include "index/graph/min_queue.h"
#include "index/parallel/scratch_pool.h"

namespace furlong::index {
namespace {

// One direction of Dijkstra's search in the core. Its memory is reused, so a short search costs no more than it visits.
class Front {
 public:
  void start(const CoreView& core, Way way, const general::Attachment<Length>& from) {
    for (const uint32_t v : touched_) reached_[v] = {};
    touched_.clear();
    queue_ = {};
    if (reached_.size() < core.size()) reached_.resize(core.size());
    core_ = &core;
    way_ = way;
    for (size_t i = 0; i < 2; ++i) improve(from.portal[i], from.length[i], kNone);
  }

  Length next_length() const { return queue_.empty() ? kInfinite : queue_.top().first; }
  size_t waiting() const { return queue_.size(); }
  Length length(uint32_t v) const { return reached_[v].length; }
  uint32_t previous(uint32_t v) const { return reached_[v].previous; }

  template <class OnImproved>
  void advance(OnImproved on_improved) {
    const auto [length, v] = queue_.top();
    queue_.pop();
    if (length > reached_[v].length) return;
    for (size_t arc = core_->first_arc(v), end = core_->end_arc(v); arc < end; ++arc) {
      if (improve(core_->neighbor(arc), length + core_->length(arc, way_), v)) on_improved(core_->neighbor(arc));
    }
  }

 private:
  struct Reached {
    Length length = kInfinite;
    uint32_t previous = kNone;
  };

  bool improve(uint32_t v, Length length, uint32_t previous) {
    if (length >= reached_[v].length) return false;
    if (reached_[v].length == kInfinite) touched_.push_back(v);
    reached_[v] = {length, previous};
    queue_.emplace(length, v);
    return true;
  }

  const CoreView* core_ = nullptr;
  Way way_ = kOut;
  std::vector<Reached> reached_;
  std::vector<uint32_t> touched_;
  MinQueue queue_;
};

using Fronts = std::array<Front, 2>;  // by Way

// A core without labels, searched from both ends. Positions are core vertices.
class CoreSearchIndex final : public GeneralIndex {
 public:
  explicit CoreSearchIndex(const storage::ColumnSource& columns) : GeneralIndex(columns) {
    for (const Way way : {kOut, kIn}) {
      attachments_[way] =
          columns.column<general::Attachment<uint64_t>>(column_for(way, "distance.attachments", columns));
    }
  }

  Length distance(Slot from, Slot to) const override {
    return or_within_piece(from, to, meet(portals(kOut, from), portals(kIn, to), *fronts_.lease()).length);
  }

  void distances(std::span<const SlotPair> pairs, std::span<Length> out) const override {
    for (size_t i = 0; i < pairs.size(); ++i) out[i] = distance(pairs[i].from, pairs[i].to);
  }

  size_t pairs_per_row() const override { return 16; }

 private:
  struct Meeting {
    Length length = kInfinite;
    uint32_t vertex = kNone;
  };

  Meeting meet(const Portals& start, const Portals& end, Fronts& fronts) const {
    fronts[kOut].start(core(), kOut, start);
    fronts[kIn].start(core(), kIn, end);
    Meeting best;
    const auto consider = [&](uint32_t v) {
      if (const Length length = fronts[kOut].length(v) + fronts[kIn].length(v); length < best.length)
        best = {length, v};
    };
    for (const uint32_t portal : start.portal) consider(portal);
    while (fronts[kOut].next_length() + fronts[kIn].next_length() < best.length) {
      fronts[fronts[kOut].waiting() <= fronts[kIn].waiting() ? kOut : kIn].advance(consider);
    }
    return best;
  }

  Portals portals(Way way, Slot slot) const override { return widen(attachments_[way][slot]); }

  void core_row(Slot from, std::span<Length> out) const override {
    const auto leased = fronts_.lease();
    Front& front = (*leased)[kOut];
    front.start(core(), kOut, portals(kOut, from));
    while (front.waiting() > 0) front.advance([](uint32_t /*improved*/) {});
    for (uint32_t v = 0; v < out.size(); ++v) out[v] = front.length(v);
  }

  std::vector<uint32_t> core_path(uint32_t from, uint32_t to) const override {
    const auto leased = fronts_.lease();
    Fronts& fronts = *leased;
    const uint32_t middle = meet(Portals::at(from), Portals::at(to), fronts).vertex;
    std::vector<uint32_t> route;
    for (uint32_t v = middle; v != kNone; v = fronts[kOut].previous(v)) route.push_back(v);
    std::reverse(route.begin(), route.end());
    for (uint32_t v = fronts[kIn].previous(middle); v != kNone; v = fronts[kIn].previous(v)) route.push_back(v);
    return route;
  }

  std::array<storage::Column<general::Attachment<uint64_t>>, 2> attachments_;  // by Way
  ScratchPool<Fronts> fronts_;
};

}  // namespace

std::unique_ptr<DistanceIndex> open_core_search_index(const storage::ColumnSource& columns) {
  return std::make_unique<CoreSearchIndex>(columns);
}

}  // namespace furlong::index
