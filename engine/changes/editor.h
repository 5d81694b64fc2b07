#pragma once

#include <unordered_map>
#include <unordered_set>

#include "engine/changes/update.h"
#include "index/graph/edge_finder.h"

namespace furlong::detail {

// What some changes come to, as an overlay on a stored graph. New vertices and edges are numbered after the stored
// ones.
struct Edits {
  struct NewEdge {
    VertexId source;
    VertexId target;
    Distance length;
  };

  struct PropertyChange {
    uint32_t owner;
    const Change* change;
  };

  std::vector<std::string> new_vertices;
  std::vector<NewEdge> new_edges;
  std::unordered_set<VertexId> removed_vertices;
  std::unordered_set<index::EdgeId> removed_edges;
  std::vector<std::pair<index::EdgeId, Distance>> new_lengths;  // in order, like the next two
  std::vector<PropertyChange> vertex_properties;
  std::vector<PropertyChange> edge_properties;

  bool reshapes() const {
    return !new_vertices.empty() || !new_edges.empty() || !removed_vertices.empty() || !removed_edges.empty();
  }
};

// Finds the vertices and edges that the changes name, and throws Error at the first that cannot be applied.
Edits resolve(const GraphData& graph, std::span<const Change> changes);

}  // namespace furlong::detail
