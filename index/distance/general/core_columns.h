#pragma once

#include "index/decompose/shortcuts.h"
#include "storage/columns/packed_column.h"

namespace furlong::index {

void store_core(const Shortcuts& shortcuts, storage::ColumnSet& columns);

// A stored graph whose arcs are listed at both ends, with a length for each way.
class ArcsView {
 public:
  ArcsView(const storage::ColumnSource& columns, const std::string& name);

  size_t size() const { return starts_.size() - 1; }
  Length shortest() const { return shortest_; }  // no arc is shorter
  size_t first_arc(uint32_t v) const { return starts_[v]; }
  size_t end_arc(uint32_t v) const { return starts_[v + 1]; }
  uint32_t neighbor(size_t arc) const { return neighbors_[arc]; }

  Length length(size_t arc, Way way) const {
    const Length stored = lengths_[way][arc];
    return stored < 0 ? kInfinite : stored;
  }

  template <class Visit>
  void for_each(uint32_t v, Way way, Visit visit) const {
    for (size_t arc = first_arc(v), end = end_arc(v); arc < end; ++arc) visit(neighbor(arc), length(arc, way));
  }

 private:
  storage::Column<uint32_t> starts_;
  storage::Column<uint32_t> neighbors_;
  std::array<storage::PackedColumn, 2> lengths_;
  Length shortest_;
};

// The stored CoreGraph.
class CoreView : public ArcsView {
 public:
  explicit CoreView(const storage::ColumnSource& columns);

  Rank via(size_t arc, Way way) const { return via_[way][arc]; }

  // The two must be neighbours.
  size_t find_arc(uint32_t from, uint32_t to) const;

 private:
  std::array<storage::Column<Rank>, 2> via_;
};

}  // namespace furlong::index
