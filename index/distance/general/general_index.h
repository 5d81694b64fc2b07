#pragma once

#include <memory>

#include "index/distance/distance_index.h"
#include "index/distance/general/core_columns.h"
#include "index/distance/general/layout.h"
#include "index/distance/routes.h"

namespace furlong::index {

// Any graph. What elimination removes falls into pieces that each touch at most two core vertices. A path either stays
// within one piece, where the treewidth-2 index knows it, or runs from a portal through the core to a portal.
// Removed vertices take the first slots; a core vertex's slot is their number plus its position.
// Subclasses differ in how they measure the core.
class GeneralIndex : public DistanceIndex {
 public:
  explicit GeneralIndex(const storage::ColumnSource& columns);

  void row(Slot from, std::span<Length> out) const final;
  std::vector<VertexId> path(VertexId from, VertexId to) const final;

 protected:
  using Portals = general::Attachment<Length>;

  const CoreView& core() const { return core_; }
  Slot core_slot(uint32_t position) const { return removed_ + position; }

  // Completes a distance through the core, for two vertices with the same portals.
  Length or_within_piece(Slot from, Slot to, Length through_core) const;

  template <class T>
  static Portals widen(const general::Attachment<T>& stored) {
    return {stored.portal, {general::widened(stored.length[0]), general::widened(stored.length[1])}};
  }

  virtual Portals portals(Way way, Slot slot) const = 0;

  // From a slot to each core position, through the core.
  virtual void core_row(Slot from, std::span<Length> out) const = 0;

  // Core vertices along a shortest path, which exists. By default it follows the arcs that distances show to be tight.
  virtual std::vector<uint32_t> core_path(uint32_t from, uint32_t to) const;

 private:
  Slot slot_of_core_vertex(uint32_t v) const { return slot(routes_.vertex(removed_ + v)); }
  Length leg(Way way, VertexId v, VertexId portal) const;

  Routes routes_;
  Slot removed_;
  CoreView core_;
  std::unique_ptr<DistanceIndex> pieces_;
};

std::unique_ptr<DistanceIndex> open_cut_label_index(const storage::ColumnSource& columns);
std::unique_ptr<DistanceIndex> open_landmark_index(const storage::ColumnSource& columns);
std::unique_ptr<DistanceIndex> open_core_search_index(const storage::ColumnSource& columns);

}  // namespace furlong::index
