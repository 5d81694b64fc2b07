#include "index/distance/distance_index.h"

namespace furlong::index {

void store_slots(Array<VertexId> vertex_by_slot, storage::ColumnSet& columns) {
  Array<Slot> slots(vertex_by_slot.size());
  for (Slot s = 0; s < slots.size(); ++s) slots[vertex_by_slot[s]] = s;
  columns.add("distance.slots", std::move(slots));
  columns.add("slots.vertices", std::move(vertex_by_slot));
}

}  // namespace furlong::index
