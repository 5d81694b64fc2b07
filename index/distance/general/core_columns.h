#pragma once

#include "index/decompose/shortcuts.h"
#include "storage/columns/packed_column.h"

namespace furlong::index {

void store_core(const Shortcuts& shortcuts, storage::ColumnSet& columns);

// The stored CoreGraph.
class CoreView {
 public:
  explicit CoreView(const storage::ColumnSource& columns);

  size_t size() const { return starts_.size() - 1; }
  size_t first_arc(uint32_t v) const { return starts_[v]; }
  size_t end_arc(uint32_t v) const { return starts_[v + 1]; }
  uint32_t neighbor(size_t arc) const { return neighbors_[arc]; }
  Rank via(size_t arc, Way way) const { return via_[way][arc]; }

  Length length(size_t arc, Way way) const {
    const Length stored = lengths_[way][arc];
    return stored < 0 ? kInfinite : stored;
  }

  template <class Visit>
  void for_each(uint32_t v, Way way, Visit visit) const {
    for (size_t arc = first_arc(v), end = end_arc(v); arc < end; ++arc) visit(neighbor(arc), length(arc, way));
  }

  // The two must be neighbours.
  size_t find_arc(uint32_t from, uint32_t to) const;

 private:
  storage::Column<uint32_t> starts_;
  storage::Column<uint32_t> neighbors_;
  std::array<storage::PackedColumn, 2> lengths_;
  std::array<storage::Column<Rank>, 2> via_;
};

}  // namespace furlong::index
