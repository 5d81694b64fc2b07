#include "index/distance/general/cuts/cut_labels_builder.h"

#include <utility>

#include "index/distance/general/layout.h"
#include "index/distance/range_min.h"
#include "index/distance/routes.h"

namespace furlong::index {
namespace {

using general::CutRow;
using general::kCap;

// Numbered in preorder, so that an ancestor has the lower position.
struct EliminationTree {
  std::vector<uint32_t> position;  // by core vertex
  std::vector<uint32_t> parent;    // by position, like depth
  Array<uint32_t> depth;
};

// Liu's algorithm: a vertex adopts the tops of the trees that hold its later neighbours.
EliminationTree make_elimination_tree(const CoreGraph& core, std::span<const uint32_t> top_down) {
  const size_t n = core.size();
  std::vector<uint32_t> parent(n, kNone);
  std::vector<uint32_t> top(n, kNone);
  std::vector<uint32_t> size(n, 0);
  for (size_t i = n; i-- > 0;) {
    const uint32_t v = top_down[i];
    for (const CoreGraph::Arc& arc : core[v]) {
      for (uint32_t w = arc.to; size[w] > 0 && top[w] != v; w = std::exchange(top[w], v)) {
        if (top[w] != kNone) continue;
        parent[w] = top[w] = v;
        size[v] += size[w];
        break;
      }
    }
    ++size[v];
  }
  EliminationTree tree{std::vector<uint32_t>(n), std::vector<uint32_t>(n, kNone), Array<uint32_t>(n)};
  std::vector<uint32_t> next_child(n);
  uint32_t next_root = 0;
  for (const uint32_t v : top_down) {
    uint32_t& next = parent[v] == kNone ? next_root : next_child[parent[v]];
    const uint32_t at = tree.position[v] = std::exchange(next, next + size[v]);
    next_child[v] = at + 1;
    if (parent[v] == kNone) continue;
    tree.parent[at] = tree.position[parent[v]];
    tree.depth[at] = tree.depth[tree.parent[at]] + 1;
  }
  return tree;
}

template <class T>
void relax_row(T* __restrict row, T step, const T* __restrict other, size_t count) {
  for (size_t i = 0; i < count; ++i) row[i] = std::min(row[i], static_cast<T>(step + other[i]));
}

// The rows first hold the shortcuts of a contraction in tree order, found bottom up, and then the labels, top down.
template <class T>
class RowFiller {
 public:
  RowFiller(const Shortcuts& shortcuts, const EliminationTree& tree, const Array<CutRow>& rows, uint64_t bytes)
      : shortcuts_(shortcuts), tree_(tree), rows_(rows) {
    for (const Way way : shortcuts.ways()) labels_[way].assign(bytes / sizeof(T), kCap<T>);
  }

  void fill(const Work& work, storage::ColumnSet& columns) {
    const size_t n = rows_.size();
    write_arcs();
    for (auto at = static_cast<uint32_t>(n); at-- > 0;) {
      if (at % 4096 == 0) work.report("labelling the core", n - at, 2 * n);
      contract(at);
    }
    for (uint32_t at = 0; at < n; ++at) {
      if (at % 4096 == 0) work.report("labelling the core", n + at, 2 * n);
      extend_to_all_ancestors(at);
    }
    for (const Way way : shortcuts_.ways()) columns.add(column_for(way, "distance.labels"), std::move(labels_[way]));
  }

 private:
  T* row(Way way, uint32_t at) {
    return labels_[shortcuts_.symmetric ? kOut : way].data() + rows_[at].start * (general::kVectorBytes / sizeof(T));
  }

  void write_arcs() {
    for (uint32_t v = 0; v < shortcuts_.core.size(); ++v) {
      for (const CoreGraph::Arc& arc : shortcuts_.core[v]) {
        if (tree_.position[arc.to] > tree_.position[v]) continue;
        for (const Way way : shortcuts_.ways()) {
          row(way, tree_.position[v])[tree_.depth[tree_.position[arc.to]]] = general::capped<T>(arc.length[way]);
        }
      }
    }
  }

  // Neighbouring positions share most of their ancestors, so this is amortised O(1).
  void find_ancestors(uint32_t at) {
    ancestors_.resize(tree_.depth[at] + 1, kNone);
    for (; at != kNone && ancestors_[tree_.depth[at]] != at; at = tree_.parent[at]) ancestors_[tree_.depth[at]] = at;
  }

  void contract(uint32_t at) {
    find_ancestors(at);
    for (const Way way : shortcuts_.ways()) {
      const T* towards = row(reverse(way), at);
      for (size_t depth = 1; depth < tree_.depth[at]; ++depth) {
        if (towards[depth] < kCap<T>) relax_row(row(way, ancestors_[depth]), towards[depth], row(way, at), depth);
      }
    }
  }

  // Rising depth, so that each shortcut is read before any longer row has improved on it.
  void extend_to_all_ancestors(uint32_t at) {
    find_ancestors(at);
    for (const Way way : shortcuts_.ways()) {
      T* own = row(way, at);
      for (size_t depth = 1; depth < tree_.depth[at]; ++depth) {
        if (own[depth] < kCap<T>) relax_row(own, own[depth], row(way, ancestors_[depth]), depth);
      }
      own[tree_.depth[at]] = 0;
    }
  }

  const Shortcuts& shortcuts_;
  const EliminationTree& tree_;
  const Array<CutRow>& rows_;
  std::array<Array<T>, 2> labels_;
  std::vector<uint32_t> ancestors_;  // by depth
};

}  // namespace

template <class T>
std::optional<std::vector<uint32_t>> build_cut_labels(const Shortcuts& shortcuts, std::span<const uint32_t> dissection,
                                                      const Work& work, storage::ColumnSet& columns) {
  EliminationTree tree = make_elimination_tree(shortcuts.core, dissection);
  Array<CutRow> rows(tree.depth.size());
  general::RowPlacer placer(general::kVectorBytes);
  for (size_t at = 0; at < rows.size(); ++at) {
    const uint32_t length = tree.depth[at] + 1;
    if (length * sizeof(T) > general::kMaxRowBytes) return std::nullopt;
    rows[at] = {static_cast<uint32_t>(placer.place(length * sizeof(T))), length};
  }
  if (!placer.is_addressable() || placer.bytes() / 4 * 5 * shortcuts.ways().size() > work.label_bytes)
    return std::nullopt;

  RowFiller<T>(shortcuts, tree, rows, placer.bytes()).fill(work, columns);
  // The least depth after one position, through another, counts their common ancestors.
  store_range_min(std::move(tree.depth), "distance.depths", columns);
  columns.add("distance.rows", std::move(rows));
  return std::move(tree.position);
}

template <class T>
void add_label_heads(std::span<const Way> ways, storage::ColumnSet& columns) {
  constexpr size_t kPerVector = general::kVectorBytes / sizeof(T);
  const auto rows = columns.column<CutRow>("distance.rows");
  const RangeMin<storage::Column> depths(columns, "distance.depths");
  const size_t slots = SlotMap(columns).size();
  constexpr uint32_t kSample = 64;
  size_t short_pairs = 0;
  for (uint64_t pair = 0; pair < kSample * kSample; ++pair) {
    const auto position = [&](uint64_t i) { return static_cast<uint32_t>(i * rows.size() / kSample); };
    short_pairs += depths.least(position(pair / kSample), position(pair % kSample)) <= kPerVector ? 1 : 0;
  }
  // Heads must serve a third of all pairs, and add no more than a quarter to the labels.
  const bool is_worthwhile =
      3 * short_pairs >= kSample * kSample && 4 * slots * general::kVectorBytes <= columns.bytes("distance.labels.out");
  for (const Way way : ways) {
    const auto attachments = columns.column<general::Attachment<T>>(column_for(way, "distance.attachments"));
    const auto labels = columns.column<T>(column_for(way, "distance.labels"));
    Array<T> heads(is_worthwhile ? slots * kPerVector : 0, kCap<T>);
    for (size_t slot = 0; slot < heads.size() / kPerVector; ++slot) {
      for (size_t i = 0; i < 2; ++i) {
        relax_row(&heads[slot * kPerVector], attachments[slot].length[i],
                  &labels[rows[attachments[slot].portal[i]].start * kPerVector], kPerVector);
      }
    }
    columns.add(column_for(way, "distance.heads"), std::move(heads));
  }
}

template void add_label_heads<uint16_t>(std::span<const Way>, storage::ColumnSet&);
template void add_label_heads<uint32_t>(std::span<const Way>, storage::ColumnSet&);
template void add_label_heads<uint64_t>(std::span<const Way>, storage::ColumnSet&);

using Positions = std::optional<std::vector<uint32_t>>;
template Positions build_cut_labels<uint16_t>(const Shortcuts&, std::span<const uint32_t>, const Work&,
                                              storage::ColumnSet&);
template Positions build_cut_labels<uint32_t>(const Shortcuts&, std::span<const uint32_t>, const Work&,
                                              storage::ColumnSet&);
template Positions build_cut_labels<uint64_t>(const Shortcuts&, std::span<const uint32_t>, const Work&,
                                              storage::ColumnSet&);

}  // namespace furlong::index
