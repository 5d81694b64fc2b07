#include "index/distance/general/general_builder.h"

#include <cmath>
#include <numeric>

#include "index/decompose/dissection.h"
#include "index/distance/general/core_columns.h"
#include "index/distance/general/cuts/cut_labels_builder.h"
#include "index/distance/general/landmarks/landmark_labels_builder.h"
#include "index/distance/general/layout.h"
#include "index/distance/routes.h"
#include "index/distance/treewidth_two/treewidth_two_index.h"
#include "index/graph/min_queue.h"

namespace furlong::index {
namespace {

using general::kCap;
using Positions = std::optional<std::vector<uint32_t>>;

// By rank. Portals are core vertices, kNone where a piece has fewer than two.
struct WideAttachment {
  std::array<uint32_t, 2> portal{kNone, kNone};
  std::array<std::array<Length, 2>, 2> length{{{kInfinite, kInfinite}, {kInfinite, kInfinite}}};  // by Way, then portal
};

Array<WideAttachment> attach(const Elimination& elimination, const Shortcuts& shortcuts) {
  const auto removed = static_cast<Rank>(elimination.removed());
  Array<WideAttachment> attachments(removed);
  for (size_t r = removed; r-- > 0;) {
    const std::array<Rank, 2> up = elimination.up[r];
    WideAttachment& own = attachments[r];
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

// No finite distance in the core exceeds this: twice an eccentricity, or for a digraph each vertex's longest arc out.
Length bound_core_distances(const Shortcuts& shortcuts) {
  const CoreGraph& core = shortcuts.core;
  Length longest_walk = 0;
  for (uint32_t v = 0; v < core.size(); ++v) {
    Length longest = 0;
    for (const CoreGraph::Arc& arc : core[v]) longest = std::max(longest, arc.length[kOut] % kInfinite);
    longest_walk = std::min(longest_walk + longest, kInfinite);
  }
  if (!shortcuts.symmetric) return longest_walk;

  Length eccentricity = 0;
  std::vector<Length> reached(core.size(), kInfinite);
  MinQueue queue;
  for (uint32_t start = 0; start < core.size(); ++start) {
    if (reached[start] == kInfinite) queue.emplace(reached[start] = 0, start);
    while (!queue.empty()) {
      const auto [length, v] = queue.top();
      queue.pop();
      if (length > reached[v]) continue;
      eccentricity = std::max(eccentricity, length);
      for (const CoreGraph::Arc& arc : core[v]) {
        if (length + arc.length[kOut] < reached[arc.to])
          queue.emplace(reached[arc.to] = length + arc.length[kOut], arc.to);
      }
    }
  }
  return std::min(longest_walk, 2 * eccentricity);
}

// Whether the typical vertex lies within log n hops of the best connected one.
bool is_small_world(const Skeleton& graph) {
  uint32_t hub = 0;
  for (uint32_t v = 0; v < graph.size(); ++v) hub = graph[v].size() > graph[hub].size() ? v : hub;
  std::vector<uint32_t> hops = graph.hops_from(hub);
  std::erase(hops, kNone);
  const auto reached = static_cast<double>(hops.size());
  return std::accumulate(hops.begin(), hops.end(), 0.0) / reached <= std::log2(reached);
}

// One way of peeling the graph, ready to have its core labelled.
class PeeledGraph {
 public:
  PeeledGraph(const EdgeList& graph, const Elimination& elimination, const Work& work, storage::ColumnSet& columns)
      : elimination_(elimination),
        shortcuts_(make_shortcuts(graph, elimination)),
        attachments_(attach(elimination, shortcuts_)),
        longest_(bound_core_distances(shortcuts_)),
        work_(work),
        columns_(columns) {
    Length longest_leg = 0;
    for (const WideAttachment& attachment : attachments_) {
      for (const auto& [first, second] : attachment.length) {
        longest_leg = std::max({longest_leg, first % kInfinite, second % kInfinite});
      }
    }
    longest_ += 2 * longest_leg;
  }

  const Shortcuts& shortcuts() const { return shortcuts_; }

  bool try_cut_labels(const Skeleton& skeleton, size_t largest_cut) {
    const auto with = [&]<class T>(T) {
      // The first cut is in every label.
      const size_t affordable = work_.label_bytes / (skeleton.size() * sizeof(T) * shortcuts_.ways().size());
      const auto order =
          dissect(skeleton, std::min({largest_cut, affordable, general::kMaxRowBytes / sizeof(T)}), work_);
      if (!order || !finish<T>(build_cut_labels<T>(shortcuts_, *order, work_, columns_))) return false;
      add_label_heads<T>(shortcuts_.ways(), columns_);
      return true;
    };
    return fits<uint16_t>() ? with(uint16_t{}) : fits<uint32_t>() ? with(uint32_t{}) : with(uint64_t{});
  }

  bool try_landmarks() {
    return fits<uint32_t>() ? finish<uint32_t>(build_landmark_labels<uint32_t>(shortcuts_, work_, columns_))
                            : finish<uint64_t>(build_landmark_labels<uint64_t>(shortcuts_, work_, columns_));
  }

  void go_without_labels() {
    std::vector<uint32_t> identity(elimination_.core_size());
    std::iota(identity.begin(), identity.end(), 0);
    finish<uint64_t>(std::move(identity));
  }

 private:
  template <class T>
  bool fits() const {
    return longest_ < Length{kCap<T>};
  }

  template <class T>
  general::Attachment<T> narrow(const WideAttachment& wide, Way way, const std::vector<uint32_t>& position) const {
    if (wide.portal[0] == kNone) return {{0, 0}, {kCap<T>, kCap<T>}};
    const size_t other = wide.portal[1] == kNone ? 0 : 1;
    const size_t later = position[wide.portal[other]] > position[wide.portal[0]] ? other : 0;
    return {{position[wide.portal[later]], position[wide.portal[other - later]]},
            {general::capped<T>(wide.length[way][later]), general::capped<T>(wide.length[way][other - later])}};
  }

  template <class T>
  bool finish(const Positions& position) {
    if (!position) return false;
    work_.report("indexing the rest");
    const size_t removed = elimination_.removed();
    Array<VertexId> at_slot = build_treewidth_two_index(elimination_, shortcuts_, columns_);
    at_slot.resize(elimination_.vertex.size());
    for (size_t v = 0; v < position->size(); ++v) at_slot[removed + (*position)[v]] = elimination_.vertex[removed + v];
    for (const Way way : shortcuts_.ways()) {
      Array<general::Attachment<T>> by_slot(at_slot.size());
      for (size_t s = 0; s < by_slot.size(); ++s) {
        by_slot[s] = s < removed ? narrow<T>(attachments_[elimination_.rank[at_slot[s]]], way, *position)
                                 : general::Attachment<T>::at(static_cast<uint32_t>(s - removed));
      }
      columns_.add(column_for(way, "distance.attachments"), std::move(by_slot));
    }
    store_slots(std::move(at_slot), columns_);
    store_core(shortcuts_, columns_);
    return true;
  }

  const Elimination& elimination_;
  Shortcuts shortcuts_;
  Array<WideAttachment> attachments_;
  Length longest_;  // a bound on every finite distance through the core
  const Work& work_;
  storage::ColumnSet& columns_;
};

}  // namespace

IndexKind build_general_index(const EdgeList& graph, const Elimination& elimination, const Work& work,
                              storage::ColumnSet& columns) {
  PeeledGraph peeled(graph, elimination, work, columns);
  const Skeleton skeleton = skeleton_of(peeled.shortcuts().core);
  const bool small_world = is_small_world(skeleton);
  const auto small_cut = static_cast<size_t>(2 * std::sqrt(static_cast<double>(skeleton.size())));
  if (peeled.try_cut_labels(skeleton, small_world ? small_cut : SIZE_MAX)) return IndexKind::cut_labels;

  if (small_world) {
    // A vertex with two portals costs a landmark query each, and its shortcut spoils unit lengths. So unless most of
    // the graph would come back into the core, only pendant trees are peeled.
    const Elimination pendant = eliminate(graph, {.pendant_only = true});
    const bool labelled = pendant.core_size() <= 2 * elimination.core_size()
                              ? PeeledGraph(graph, pendant, work, columns).try_landmarks()
                              : peeled.try_landmarks();
    if (labelled) return IndexKind::landmark_labels;
  }
  peeled.go_without_labels();
  return IndexKind::core_search;
}

}  // namespace furlong::index
