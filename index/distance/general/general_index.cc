#include "index/distance/general/general_index.h"

#include <tuple>
#include <unordered_set>

#include "index/distance/treewidth_two/treewidth_two_index.h"

namespace furlong::index {

GeneralIndex::GeneralIndex(const storage::ColumnSource& columns)
    : DistanceIndex(columns),
      routes_(columns),
      removed_(static_cast<Slot>(routes_.removed())),
      core_(columns),
      pieces_(open_treewidth_two_index(columns)) {}

Length GeneralIndex::or_within_piece(Slot from, Slot to, Length through_core) const {
  return std::max(from, to) < removed_ ? std::min(through_core, pieces_->fastest(1).distance(from, to)) : through_core;
}

void GeneralIndex::row(Slot from, std::span<Length> out) const {
  const std::span<Length> to_core = out.subspan(removed_);
  core_row(from, to_core);
  const Portals start = portals(kOut, from);
  for (Slot to = 0; to < removed_; ++to) {
    const Portals end = portals(kIn, to);
    out[to] = std::min(join(to_core[end.portal[0]], end.length[0]), join(to_core[end.portal[1]], end.length[1]));
    if (end.portal == start.portal) out[to] = or_within_piece(from, to, out[to]);
  }
}

Length GeneralIndex::leg(Way way, VertexId v, VertexId portal) const {
  const Portals ends = portals(way, slot(v));
  for (size_t i = 0; i < 2; ++i) {
    if (core_slot(ends.portal[i]) == slot(portal)) return ends.length[i];
  }
  return kInfinite;
}

std::vector<VertexId> GeneralIndex::path(VertexId from, VertexId to) const {
  const Portals start = portals(kOut, slot(from));
  const Portals end = portals(kIn, slot(to));
  Length best = kInfinite;
  VertexId entrance = kNone;
  VertexId exit = kNone;
  for (size_t pair = 0; pair < 4; ++pair) {
    const Slot first = core_slot(start.portal[pair / 2]);
    const Slot last = core_slot(end.portal[pair % 2]);
    const Length length = join(join(start.length[pair / 2], end.length[pair % 2]), distance(first, last));
    if (length < best) std::tie(best, entrance, exit) = std::tuple(length, vertex(first), vertex(last));
  }
  if (or_within_piece(slot(from), slot(to), best) < best) return routes_.among_removed(from, to, *pieces_);
  if (best == kInfinite) return {};

  std::vector<VertexId> walk{from};
  routes_.extend(walk, entrance, [&](VertexId v, VertexId portal) { return leg(kOut, v, portal); });
  const std::vector<uint32_t> across = core_path(routes_.rank(entrance) - removed_, routes_.rank(exit) - removed_);
  for (size_t i = 1; i < across.size(); ++i) {
    routes_.unpack(walk, removed_ + across[i], core_.via(core_.find_arc(across[i - 1], across[i]), kOut));
  }
  routes_.extend(walk, to, [&](VertexId portal, VertexId v) { return leg(kIn, v, portal); });
  return without_cycles(walk);
}

// Depth first, because tight arcs of length zero can lead into a dead end.
std::vector<uint32_t> GeneralIndex::core_path(uint32_t from, uint32_t to) const {
  struct Visit {
    uint32_t vertex;
    size_t next_arc;
    Length remaining;
  };
  const Slot goal = slot_of_core_vertex(to);
  std::vector<Visit> stack{{from, core_.first_arc(from), distance(slot_of_core_vertex(from), goal)}};
  std::unordered_set<uint32_t> seen{from};
  while (stack.back().vertex != to) {
    Visit& visit = stack.back();
    if (visit.next_arc == core_.end_arc(visit.vertex)) {
      stack.pop_back();
      continue;
    }
    const size_t arc = visit.next_arc++;
    const Length rest = visit.remaining - core_.length(arc, kOut);
    const uint32_t next = core_.neighbor(arc);
    if (rest >= 0 && distance(slot_of_core_vertex(next), goal) == rest && seen.insert(next).second) {
      stack.push_back({next, core_.first_arc(next), rest});
    }
  }
  std::vector<uint32_t> route(stack.size());
  std::transform(stack.begin(), stack.end(), route.begin(), [](const Visit& visit) { return visit.vertex; });
  return route;
}

}  // namespace furlong::index
