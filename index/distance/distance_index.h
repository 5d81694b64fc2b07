#pragma once

#include <span>
#include <vector>

#include "index/graph/edge_list.h"
#include "storage/columns/column_set.h"

namespace furlong::index {

// A vertex's position in the order that its distance index likes best.
using Slot = uint32_t;

struct SlotPair {
  Slot from;
  Slot to;
};

// Stores the two maps between vertices and slots, given one of them.
void store_slots(Array<VertexId> vertex_by_slot, storage::ColumnSet& columns);

// A view that answers from columns and owns nothing. Thread-safe. No path is kInfinite.
// The columns that `distance` reads are named "distance.*", and their sum is the size of the index.
class DistanceIndex {
 public:
  explicit DistanceIndex(const storage::ColumnSource& columns)
      : slots_(columns.column<Slot>("distance.slots")), vertices_(columns.column<VertexId>("slots.vertices")) {}
  DistanceIndex(const DistanceIndex&) = delete;
  DistanceIndex& operator=(const DistanceIndex&) = delete;
  virtual ~DistanceIndex() = default;

  size_t size() const { return slots_.size(); }
  Slot slot(VertexId v) const { return slots_[v]; }
  void prefetch_slot(VertexId v) const { slots_.prefetch(v); }
  VertexId vertex(Slot s) const { return vertices_[s]; }

  virtual Length distance(Slot from, Slot to) const = 0;
  virtual void distances(std::span<const SlotPair> pairs, std::span<Length> out) const = 0;

  // The distance to every slot.
  virtual void row(Slot from, std::span<Length> out) const = 0;

  // A row costs about as much as this many pairs.
  virtual size_t pairs_per_row() const { return size(); }

  // A shortest simple path with both ends, or nothing.
  virtual std::vector<VertexId> path(VertexId from, VertexId to) const = 0;

 private:
  storage::Column<Slot> slots_;
  storage::Column<VertexId> vertices_;
};

}  // namespace furlong::index
