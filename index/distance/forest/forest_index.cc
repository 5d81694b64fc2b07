#include "index/distance/forest/forest_index.h"

#include <utility>

#include "index/distance/pairwise_index-inl.h"

namespace furlong::index {
namespace {

using HWY_NAMESPACE::PairwiseIndex;

template <class T>
struct SymmetricRecord {
  RangeMin::Ends ends;
  T depth;

  static Length distance(const SymmetricRecord& from, const SymmetricRecord& to, const SymmetricRecord& top, Slot) {
    return Length{from.depth} + to.depth - 2 * Length{top.depth};
  }
};

// Depths skip missing edges; the two ceilings say where those are.
template <class T>
struct DirectedRecord {
  RangeMin::Ends ends;
  Slot highest_reached;
  Slot highest_reaching;
  T up;
  T down;

  static Length distance(const DirectedRecord& from, const DirectedRecord& to, const DirectedRecord& top, Slot lca) {
    if (std::max(from.highest_reached, to.highest_reaching) > lca) return kInfinite;
    return Length{from.up} - top.up + to.down - top.down;
  }
};

template <class Record>
class ForestView final : public PairwiseIndex<ForestView<Record>, ForestIndex> {
 public:
  explicit ForestView(const storage::ColumnSource& columns)
      : PairwiseIndex<ForestView, ForestIndex>(columns), records_(columns.column<Record>("distance.records")) {}

  Slot lca(Slot a, Slot b) const override {
    const Slot low = std::min(a, b);
    const Slot high = std::max(a, b);
    return this->meet(low, high, records_[low], records_[high]);
  }

  [[gnu::always_inline]] void prefetch(Slot from, Slot to) const {
    records_.prefetch(from);
    records_.prefetch(to);
  }

  [[gnu::always_inline]] Length query(Slot from, Slot to) const {
    // Arithmetic, because a compiler may turn min and max into a branch that fails half the time.
    const Slot swap = (from ^ to) & -static_cast<Slot>(to < from);
    const Record& low = records_[from ^ swap];
    const Record& high = records_[to ^ swap];
    const Slot top = this->meet(from ^ swap, to ^ swap, low, high);
    if (top == kNone) return kInfinite;
    if constexpr (requires { low.depth; }) {
      return Record::distance(low, high, records_[top], top);
    } else {
      return Record::distance(records_[from], records_[to], records_[top], top);
    }
  }

 private:
  storage::Column<Record> records_;
};

Length or_zero(Length length) { return length == kInfinite ? 0 : length; }

// Both return false, and add nothing, if a depth does not fit in T.
template <class T>
bool add_symmetric_records(const RootedForest& forest, const Array<RangeMin::Ends>& ends, storage::ColumnSet& columns) {
  Array<SymmetricRecord<T>> records(ends.size());
  for (size_t s = 0; s < ends.size(); ++s) {
    const RootedForest::Node& node = forest.nodes[s];
    const Length depth = node.parent == kNone ? 0 : records[node.parent].depth + node.up;
    if (!std::in_range<T>(depth)) return false;
    records[s] = {ends[s], static_cast<T>(depth)};
  }
  columns.add("distance.records", std::move(records));
  return true;
}

template <class T>
bool add_directed_records(const RootedForest& forest, const Array<RangeMin::Ends>& ends, storage::ColumnSet& columns) {
  Array<DirectedRecord<T>> records(ends.size());
  for (Slot s = 0; s < ends.size(); ++s) {
    const RootedForest::Node& node = forest.nodes[s];
    const DirectedRecord<T> above = node.parent == kNone ? DirectedRecord<T>{} : records[node.parent];
    const Length up = above.up + or_zero(node.up);
    const Length down = above.down + or_zero(node.down);
    if (!std::in_range<T>(up) || !std::in_range<T>(down)) return false;
    records[s] = {ends[s], node.up == kInfinite ? s : above.highest_reached,
                  node.down == kInfinite ? s : above.highest_reaching, static_cast<T>(up), static_cast<T>(down)};
  }
  columns.add("distance.records", std::move(records));
  return true;
}

template <template <class> class Record>
std::unique_ptr<ForestIndex> open_view(const storage::ColumnSource& columns) {
  if (columns.pages("distance.records").shape().element_bytes == sizeof(Record<int32_t>)) {
    return std::make_unique<ForestView<Record<int32_t>>>(columns);
  }
  return std::make_unique<ForestView<Record<int64_t>>>(columns);
}

}  // namespace

std::vector<VertexId> ForestIndex::path(VertexId from, VertexId to) const {
  if (distance(slot(from), slot(to)) == kInfinite) return {};
  const Slot top = lca(slot(from), slot(to));
  std::vector<VertexId> route;
  for (Slot s = slot(from); s != top; s = parent(s)) route.push_back(vertex(s));
  route.push_back(vertex(top));
  const auto climbed = static_cast<ptrdiff_t>(route.size());
  for (Slot s = slot(to); s != top; s = parent(s)) route.push_back(vertex(s));
  std::reverse(route.begin() + climbed, route.end());
  return route;
}

void build_forest_index(const RootedForest& forest, storage::ColumnSet& columns) {
  const size_t n = forest.nodes.size();
  Array<VertexId> vertices(n);
  Array<uint32_t> keys(n);
  Array<Slot> last(n);
  bool symmetric = true;
  for (size_t s = 0; s < n; ++s) {
    const RootedForest::Node& node = forest.nodes[s];
    vertices[s] = node.vertex;
    keys[s] = node.parent + 1;
    last[s] = node.last;
    symmetric &= node.up == node.down;
  }
  store_slots(std::move(vertices), columns);
  columns.add("forest.last", std::move(last));
  columns.set("forest.symmetric", symmetric ? 1 : 0);
  const Array<RangeMin::Ends> ends = RangeMin::store(std::move(keys), "distance.parents", columns);
  if (symmetric) {
    add_symmetric_records<int32_t>(forest, ends, columns) || add_symmetric_records<int64_t>(forest, ends, columns);
  } else {
    add_directed_records<int32_t>(forest, ends, columns) || add_directed_records<int64_t>(forest, ends, columns);
  }
}

std::unique_ptr<ForestIndex> open_forest_index(const storage::ColumnSource& columns) {
  return columns.value("forest.symmetric") != 0 ? open_view<SymmetricRecord>(columns)
                                                : open_view<DirectedRecord>(columns);
}

}  // namespace furlong::index
