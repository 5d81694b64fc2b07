#include "index/extremes/far_edges.h"

#include <queue>
#include <tuple>

namespace furlong::index {
namespace {

class ScanningFinder final : public FarEdgeFinder {
 public:
  using FarEdgeFinder::FarEdgeFinder;

  FarEdges find(const Segment& segment, Wide fine, bool all) override {
    const Edge near = graph_.edge(segment.edge);
    for (size_t k = 0; k < 2 && rows_edge_ != segment.edge; ++k) {
      rows_[k].resize(graph_.vertices());
      distances_.row(distances_.slot(k == 0 ? near.source : near.target), rows_[k]);
    }
    rows_edge_ = segment.edge;
    FarEdges found;
    for (EdgeId e = 0; e < graph_.edges(); ++e) {
      const Edge far = graph_.edge(e);
      const Slot a = distances_.slot(far.source);
      const Slot b = distances_.slot(far.target);
      if (e == segment.edge || rows_[0][a] == kInfinite) continue;
      const Wide distance =
          EdgeGap{near.length, far.length, {{{rows_[0][a], rows_[0][b]}, {rows_[1][a], rows_[1][b]}}}}.farthest(segment,
                                                                                                                fine);
      if (distance > found.distance) found = {distance, {}};
      if (distance == found.distance && (all || found.edges.empty())) found.edges.push_back(e);
    }
    return found;
  }

  size_t gaps_per_find() const override { return 64; }

 private:
  EdgeId rows_edge_ = kNone;
  std::array<Array<Length>, 2> rows_;
};

// Best first through the bounds of the edge's lists; see far_edges_builder.cc.
class IndexedFinder final : public FarEdgeFinder {
 public:
  IndexedFinder(const GraphView& graph, const DistanceIndex& distances, const storage::ColumnSource& columns)
      : FarEdgeFinder(graph, distances),
        heads_(columns.column<std::array<uint32_t, 2>>("farthest.heads")),
        lists_(columns.column<std::array<uint32_t, 4>>("farthest.lists")),
        starts_(columns.column<std::array<uint64_t, 2>>("farthest.starts")),
        edges_(columns.column<EdgeId>("farthest.edges")),
        sums_(columns, "farthest.sums") {}

  FarEdges find(const Segment& segment, Wide fine, bool all) override {
    const auto [head, partner] = heads_[segment.edge];
    const Edge near = graph_.edge(segment.edge);
    FarEdges found;
    if (partner != kNone) found = {gap(near, graph_.edge(partner)).farthest(segment, fine), {partner}};
    std::vector<Opened> opened;
    std::priority_queue<Pending> queue;
    const auto offer = [&](uint32_t list, size_t level_start, size_t level_size, size_t position) {
      const size_t at = 3 * (level_start + position);
      const std::array<Wide, 3>& own = opened[list].sums;
      const Wide bound =
          std::min({own[0] + fine * sums_[at], own[1] + fine * sums_[at + 1], own[2] + fine * sums_[at + 2]});
      if (bound >= found.distance) queue.push({bound, level_start, level_size, position, list});
    };
    for (uint32_t list = head; list != kNone; list = lists_[list][2]) {
      const auto [a, b, next, size] = lists_[list];
      const EdgeGap portals = gap(near, {a, b, 0});
      const auto round_trip = [&](size_t k) {
        return portals.to_end(k, segment.start, fine) + portals.to_end(k, segment.end, fine) + segment.end -
               segment.start;
      };
      opened.push_back({{round_trip(0), portals.farthest(segment, fine), round_trip(1)}, starts_[list][0], size});
      offer(static_cast<uint32_t>(opened.size() - 1), starts_[list][1], 1, 0);
    }
    while (!queue.empty() && queue.top().bound >= found.distance + (all ? 0 : 1)) {
      const Pending next = queue.top();
      queue.pop();
      size_t size = opened[next.list].size;
      if (next.level_size == size) {
        if (next.bound > found.distance) found = {next.bound, {}};
        found.edges.push_back(edges_[opened[next.list].first_edge + next.position]);
        continue;
      }
      while ((size - 1) / kBoundFanOut + 1 > next.level_size) size = (size - 1) / kBoundFanOut + 1;
      for (size_t i = kBoundFanOut * next.position; i < std::min(size, kBoundFanOut * (next.position + 1)); ++i)
        offer(next.list, next.level_start + next.level_size, size, i);
    }
    return found;
  }

  size_t gaps_per_find() const override { return 3; }

 private:
  struct Opened {
    std::array<Wide, 3> sums;  // the segment's
    size_t first_edge;
    size_t size;
  };

  struct Pending {
    Wide bound;
    size_t level_start;
    size_t level_size;
    size_t position;
    uint32_t list;

    // Among equals the deeper goes first, so that ties do not delay the first answer.
    bool operator<(const Pending& other) const {
      return std::tie(bound, level_start) < std::tie(other.bound, other.level_start);
    }
  };

  storage::Column<std::array<uint32_t, 2>> heads_;
  storage::Column<std::array<uint32_t, 4>> lists_;
  storage::Column<std::array<uint64_t, 2>> starts_;
  storage::Column<EdgeId> edges_;
  storage::PackedColumn sums_;
};

}  // namespace

std::unique_ptr<FarEdgeFinder> open_far_edge_finder(const GraphView& graph, const DistanceIndex& distances,
                                                    const storage::ColumnSource* columns) {
  if (columns != nullptr && columns->find_column("farthest.heads") != nullptr)
    return std::make_unique<IndexedFinder>(graph, distances, *columns);
  return std::make_unique<ScanningFinder>(graph, distances);
}

}  // namespace furlong::index
