#pragma once

#include "index/repair/repairing.h"

namespace furlong::index {

// Once the index is repaired after vertices or edges came or went: the number of components, the class, and what those
// follow from. Throws BeyondRepair if a build would find a narrower class, or other roots. `touched` has the ends of
// every edge concerned.
void repair_graph_facts(const Repairing& work, const GraphView& old_graph, std::span<const Edge> touched);

}  // namespace furlong::index
