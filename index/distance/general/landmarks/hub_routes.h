#pragma once

#include <memory>
#include <vector>

#include "index/distance/general/layout.h"

namespace furlong::index {

// Paths on landmark labels. Each end walks to the hub that gives the distance, by the step that is stored beside each
// entry of a label.
class HubRoutes {
 public:
  virtual ~HubRoutes() = default;

  // The distance through the core, and the positions along such a path from portal to portal, if there is one.
  virtual Length route(const general::Portals& from, const general::Portals& to, std::vector<uint32_t>& walk) const = 0;
};

// Null if `columns` has no such steps.
std::unique_ptr<const HubRoutes> open_hub_routes(const storage::ColumnSource& columns);

}  // namespace furlong::index
