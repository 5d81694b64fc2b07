#include "index/distance/general/mixed/mixed_index.h"

#include <tuple>

#include "index/distance/index_kind.h"
#include "index/distance/routes.h"

namespace furlong::index {
namespace {

class MixedIndex final : public DistanceIndex {
 public:
  explicit MixedIndex(const storage::ColumnSource& columns)
      : DistanceIndex(columns),
        places_(columns.column<mixed::Place>("distance.places")),
        regions_(columns.column<mixed::Region>("distance.regions")),
        sides_{Side(0, columns), Side(1, columns)} {}

  Length distance(Slot from, Slot to) const override {
    Length sum = 0;
    const bool is_connected = for_each_leg(from, to, [&](const Leg& leg, bool /*is_descent*/) {
      sum = join(sum, sides_[leg.side].index->fastest(1).distance(leg.from, leg.to));
    });
    return is_connected ? sum : kInfinite;
  }

  void distances(std::span<const SlotPair> pairs, std::span<Length> out) const override {
    constexpr size_t kAhead = 8;
    for (size_t i = 0; i < pairs.size(); ++i) {
      if (i + kAhead < pairs.size()) {
        places_.prefetch(pairs[i + kAhead].from);
        places_.prefetch(pairs[i + kAhead].to);
      }
      out[i] = distance(pairs[i].from, pairs[i].to);
    }
  }

  // Every path into another region enters it at one vertex, so each target then costs one question.
  void row(Slot from, std::span<Length> out) const override {
    std::vector<std::pair<Slot, Length>> entrances(regions_.size(), {kNone, kInfinite});
    std::vector<Length> own(sides_[side_of(from)].index->size());
    sides_[side_of(from)].index->fastest(own.size()).row(places_[from].slot, own);
    for (Slot to = 0; to < out.size(); ++to) {
      const mixed::Place place = places_[to];
      if (place.region == places_[from].region) {
        out[to] = own[place.slot];
        continue;
      }
      auto& [entrance, so_far] = entrances[place.region];
      if (entrance == kNone) std::tie(entrance, so_far) = find_entrance(from, place.region);
      out[to] = so_far == kInfinite
                    ? kInfinite
                    : join(so_far, sides_[side_of(to)].index->fastest(1).distance(entrance, place.slot));
    }
  }

  size_t pairs_per_row() const override {
    return std::min(sides_[0].index->pairs_per_row(), sides_[1].index->pairs_per_row());
  }

  std::vector<VertexId> path(VertexId from, VertexId to) const override {
    if (distance(from, to) == kInfinite) return {};
    std::vector<Leg> legs;
    std::vector<Leg> descent;
    for_each_leg(from, to, [&](const Leg& leg, bool is_descent) { (is_descent ? descent : legs).push_back(leg); });
    legs.insert(legs.end(), descent.rbegin(), descent.rend());
    std::vector<VertexId> walk{from};
    for (const Leg& leg : legs) {
      const Side& side = sides_[leg.side];
      const std::vector<VertexId> piece = side.index->path(side.index->vertex(leg.from), side.index->vertex(leg.to));
      for (size_t i = 1; i < piece.size(); ++i) walk.push_back(side.vertices[piece[i]]);
    }
    return legs.size() > 1 ? cut_cycles(walk) : walk;
  }

 private:
  struct Side {
    Side(size_t number, const storage::ColumnSource& all)
        : columns(mixed::columns_of(number, all)),
          index(open_distance_index(columns)),
          vertices(columns.column<VertexId>("vertices")) {}

    storage::PrefixedColumns columns;
    std::unique_ptr<DistanceIndex> index;
    storage::Column<VertexId> vertices;  // in the whole graph
  };

  // Between two slots of one side.
  struct Leg {
    uint32_t side;
    Slot from;
    Slot to;
  };

  uint32_t side_of(VertexId v) const { return regions_[places_[v].region].side; }

  // The end in the deeper region climbs to its parent, until both are in one. The legs that descend to `to` come in
  // reverse. False if they never meet.
  template <class Visit>
  bool for_each_leg(VertexId from, VertexId to, Visit visit) const {
    mixed::Place start = places_[from];
    mixed::Place end = places_[to];
    while (start.region != end.region) {
      const bool is_descent = regions_[end.region].depth > regions_[start.region].depth;
      const mixed::Region& left = regions_[(is_descent ? end : start).region];
      if (left.parent == kNone) return false;
      visit(is_descent ? Leg{left.side, left.joint_slot, end.slot} : Leg{left.side, start.slot, left.joint_slot},
            is_descent);
      (is_descent ? end : start) = places_[left.joint];
    }
    visit(Leg{regions_[start.region].side, start.slot, end.slot}, false);
    return true;
  }

  // The slot at which paths from `from` enter a region, and their length so far.
  std::pair<Slot, Length> find_entrance(VertexId from, uint32_t region) const {
    for (uint32_t below = places_[from].region; below != kNone; below = regions_[below].parent) {
      if (regions_[below].parent == region)
        return {places_[regions_[below].joint].slot, distance(from, regions_[below].joint)};
    }
    const mixed::Region& entered = regions_[region];
    return entered.parent == kNone ? std::pair(Slot{0}, kInfinite)
                                   : std::pair(entered.joint_slot, distance(from, entered.joint));
  }

  storage::Column<mixed::Place> places_;
  storage::Column<mixed::Region> regions_;
  std::array<Side, 2> sides_;
};

}  // namespace

std::unique_ptr<DistanceIndex> open_mixed_index(const storage::ColumnSource& columns) {
  return std::make_unique<MixedIndex>(columns);
}

}  // namespace furlong::index
