#pragma once

#include <memory>
#include <span>
#include <vector>

#include "index/distance/general/layout.h"

namespace furlong::index {

// A stored contraction with the labels that it has: all, none, or those of the top of the tree. A question climbs the
// arcs from each end until it meets labels. Thread-safe.
class Contraction {
 public:
  virtual ~Contraction() = default;

  virtual Length distance(const general::Portals& from, const general::Portals& to) const = 0;

  // To every position, in one pass down the arcs.
  virtual void sweep(const general::Portals& from, std::span<Length> out) const = 0;

  // Also gives the vertices of such a path from portal to portal, if there is one.
  virtual Length route(const general::Portals& from, const general::Portals& to, std::vector<VertexId>& walk) const = 0;
};

// Null if `columns` has none.
std::unique_ptr<const Contraction> open_contraction(const storage::ColumnSource& columns);

}  // namespace furlong::index
