#pragma once

#include <optional>
#include <span>
#include <string>

#include "engine/stored/graph_data.h"
#include "furlong/database.h"

namespace furlong::detail {

// One call on a GraphUpdate.
struct Change {
  enum class Kind { add_vertex, remove_vertex, add_edge, remove_edge, set_length, vertex_property, edge_property };

  Kind kind = Kind::add_vertex;
  std::string first = {};
  std::string second = {};
  Distance length = {};
  std::string key = {};
  std::optional<std::string> value = {};
  std::string origin = {};
};

// The graph's parts after `changes`. A part that they leave alone is the very part that it was, and one that could be
// repaired is a storage::Revision of it.
Parts apply_changes(const GraphData& graph, std::span<const Change> changes, const Resources& resources);

}  // namespace furlong::detail
