#pragma once

#include <memory>
#include <string>

#include "engine/core/lengths.h"
#include "engine/core/names.h"
#include "engine/core/parts.h"
#include "engine/core/properties.h"
#include "furlong/graph.h"
#include "index/distance/forest/forest_index.h"
#include "index/graph/graph_columns.h"

namespace furlong::detail {

// What a Graph is: its parts, and the views over them.
class GraphData {
 public:
  GraphData(std::string name, uint64_t generation, Parts parts);

  static Graph share(std::shared_ptr<const GraphData> data) { return Graph(std::move(data)); }
  static const GraphData& of(const Graph& graph) { return *graph.data_; }

  const storage::ColumnSource& structure() const { return *parts.find(kStructurePart)->second; }

  // Between the public handle and the two internal numberings. A handle is checked on its way in.
  Vertex vertex(VertexId v) const { return {v, distances->slot(v)}; }
  Vertex vertex_in(index::Slot slot) const { return {distances->vertex(slot), slot}; }
  VertexId id(Vertex v) const { return v.index_ < info.vertices ? v.index_ : refuse_foreign_vertex(); }
  index::Slot slot(Vertex v) const { return v.slot_ < info.vertices ? v.slot_ : refuse_foreign_vertex(); }

  // By name, else by alias; kNone if neither. Throws if the alias is ambiguous.
  VertexId find(std::string_view name) const;

  // The error for a name that find() does not know, with close names.
  Error unknown(std::string_view name) const;

  // Throws `unsupported`, naming the `question`, unless the graph is a forest.
  const index::ForestView& forest(std::string_view question) const;

  const Parts parts;
  const index::GraphView edges;
  const NameView names;
  const PropertyView vertex_properties;
  const PropertyView edge_properties;
  const std::unique_ptr<const index::DistanceIndex> distances;
  const std::optional<index::ForestView> forest_view;
  const Scale scale;
  const GraphInfo info;

 private:
  [[noreturn]] static uint32_t refuse_foreign_vertex();
  GraphInfo describe(std::string name, uint64_t generation) const;
};

}  // namespace furlong::detail
