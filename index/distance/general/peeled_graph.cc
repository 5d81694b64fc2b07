#include "index/distance/general/peeled_graph.h"

#include "index/distance/general/core_columns.h"
#include "index/distance/general/layout.h"
#include "index/distance/routes.h"
#include "index/distance/treewidth_two/treewidth_two_index.h"
#include "index/graph/min_queue.h"

namespace furlong::index {
namespace {

using general::kCap;

Array<PeeledGraph::WideAttachment> attach(const Elimination& elimination, const Shortcuts& shortcuts) {
  const auto removed = static_cast<Rank>(elimination.removed());
  Array<PeeledGraph::WideAttachment> attachments(removed);
  for (size_t r = removed; r-- > 0;) {
    const std::array<Rank, 2> up = elimination.up[r];
    PeeledGraph::WideAttachment& own = attachments[r];
    for (size_t i = 0; i < 2; ++i) {
      own.portal[i] = up[0] < removed ? attachments[up[0]].portal[i] : up[i] == kNone ? kNone : up[i] - removed;
    }
    for (size_t side = 0; side < 2 && up[side] != kNone; ++side) {
      for (const Way way : {kOut, kIn}) {
        for (size_t i = 0; i < 2; ++i) {
          const Length rest = up[side] < removed ? attachments[up[side]].length[way][i]
                                                 : (up[side] - removed == own.portal[i] ? 0 : kInfinite);
          relax(own.length[way][i], shortcuts.up[r][side].length[way] + rest);
        }
      }
    }
  }
  return attachments;
}

// Dijkstra's search, among the vertices that no earlier one has reached.
void spread(const CoreGraph& core, uint32_t start, Way way, std::vector<Length>& reached) {
  MinQueue queue;
  for (queue.emplace(reached[start] = 0, start); !queue.empty();) {
    const auto [length, v] = queue.top();
    queue.pop();
    if (length > reached[v]) continue;
    for (const CoreGraph::Arc& arc : core[v]) {
      if (length + arc.length[way] < reached[arc.to]) queue.emplace(reached[arc.to] = length + arc.length[way], arc.to);
    }
  }
}

Length twice_the_eccentricities(const CoreGraph& core) {
  std::vector<Length> reached(core.size(), kInfinite);
  for (uint32_t start = 0; start < core.size(); ++start) {
    if (reached[start] == kInfinite) spread(core, start, kOut, reached);
  }
  return 2 * *std::max_element(reached.begin(), reached.end());
}

// No finite distance in the core exceeds this. A path in a digraph may as well cross the strong component of a
// well-connected vertex by way of that vertex, and it leaves any other vertex by one arc at most.
Length bound_core_distances(const Shortcuts& shortcuts) {
  const CoreGraph& core = shortcuts.core;
  std::vector<Length> longest_arc(core.size());
  Length longest_walk = 0;
  uint32_t hub = 0;
  for (uint32_t v = 0; v < core.size(); ++v) {
    for (const CoreGraph::Arc& arc : core[v]) longest_arc[v] = std::max(longest_arc[v], arc.length[kOut] % kInfinite);
    longest_walk = std::min(longest_walk + longest_arc[v], kInfinite);
    if (core[v].size() > core[hub].size()) hub = v;
  }
  if (shortcuts.symmetric) return std::min(longest_walk, twice_the_eccentricities(core));

  std::array<std::vector<Length>, 2> reached;
  for (const Way way : {kOut, kIn}) spread(core, hub, way, reached[way] = std::vector<Length>(core.size(), kInfinite));
  std::array<Length, 3> inside{};  // the farthest from the hub, the farthest to it, and the longest arc
  Length outside = 0;
  for (uint32_t v = 0; v < core.size(); ++v) {
    if (std::max(reached[kOut][v], reached[kIn][v]) == kInfinite) {
      outside = std::min(outside + longest_arc[v], kInfinite);
    } else {
      inside = {std::max(inside[0], reached[kOut][v]), std::max(inside[1], reached[kIn][v]),
                std::max(inside[2], longest_arc[v])};
    }
  }
  return std::min(longest_walk, outside + inside[0] + inside[1] + inside[2]);
}

template <class T>
general::Attachment<T> narrow(const PeeledGraph::WideAttachment& wide, Way way, const std::vector<uint32_t>& position) {
  if (wide.portal[0] == kNone) return {{0, 0}, {kCap<T>, kCap<T>}};
  const size_t other = wide.portal[1] == kNone ? 0 : 1;
  const size_t later = position[wide.portal[other]] > position[wide.portal[0]] ? other : 0;
  return {{position[wide.portal[later]], position[wide.portal[other - later]]},
          {general::capped<T>(wide.length[way][later]), general::capped<T>(wide.length[way][other - later])}};
}

}  // namespace

PeeledGraph::PeeledGraph(const EdgeList& graph, const Elimination& elimination)
    : elimination_(elimination),
      shortcuts_(make_shortcuts(graph, elimination)),
      attachments_(attach(elimination, shortcuts_)) {
  Length longest_leg = 0;
  for (const WideAttachment& attachment : attachments_) {
    for (const auto& [first, second] : attachment.length)
      longest_leg = std::max({longest_leg, first % kInfinite, second % kInfinite});
  }
  const Length longest = bound_core_distances(shortcuts_) + 2 * longest_leg;
  width_ = longest < kCap<uint16_t> ? 2 : longest < kCap<uint32_t> ? 4 : 8;
}

void PeeledGraph::store(const std::vector<uint32_t>& position, size_t width, const Work& work,
                        storage::ColumnSet& columns) {
  work.report("indexing the rest");
  const size_t removed = elimination_.removed();
  Array<VertexId> at_slot = build_treewidth_two_index(elimination_, shortcuts_, columns);
  at_slot.resize(elimination_.vertex.size());
  for (size_t v = 0; v < position.size(); ++v) at_slot[removed + position[v]] = elimination_.vertex[removed + v];
  general::with_width(width, [&]<class T>(T) {
    for (const Way way : shortcuts_.ways()) {
      Array<general::Attachment<T>> by_slot(at_slot.size());
      for (size_t s = 0; s < by_slot.size(); ++s) {
        by_slot[s] = s < removed ? narrow<T>(attachments_[elimination_.rank[at_slot[s]]], way, position)
                                 : general::Attachment<T>::at(static_cast<uint32_t>(s - removed));
      }
      columns.add(column_for(way, "distance.attachments"), std::move(by_slot));
    }
  });
  attachments_ = Array<WideAttachment>();
  store_slots(std::move(at_slot), columns);
  store_core(shortcuts_, columns);
}

}  // namespace furlong::index
