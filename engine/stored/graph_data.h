#pragma once

#include <array>
#include <memory>
#include <string>

#include "engine/basics/lengths.h"
#include "engine/stored/elements.h"
#include "engine/stored/names.h"
#include "engine/stored/parts.h"
#include "engine/stored/properties.h"
#include "furlong/graph.h"
#include "index/distance/forest/forest_index.h"
#include "index/graph/graph_columns.h"
#include "storage/base/host.h"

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
  VertexId id(Vertex v) const {
    return v.index_ < info.vertices && distances->slot(v.index_) == v.slot_ ? v.index_ : refuse_foreign_vertex();
  }
  index::Slot slot(Vertex v) const { return v.slot_ < info.vertices ? v.slot_ : refuse_foreign_vertex(); }

  std::string name(VertexId v) const { return elements ? elements->name(v) : names->name(v); }

  // By name, else by alias; kNone if neither. Throws if the alias is ambiguous.
  VertexId find(std::string_view name) const;

  // An ambiguous alias gives kNone here.
  void find(std::span<const std::string_view> wanted, std::span<VertexId> out) const;

  // The error for a name that find() does not know, with close names.
  Error unknown(std::string_view name) const;

  // A forest's shape, or a document's.
  struct Tree {
    index::ForestView shape;
    index::SlotMap slots;
  };

  // Throws `unsupported`, naming the `question`, if there is none.
  const Tree& require_tree(std::string_view question) const;
  bool has_links() const { return parts.contains(kDocumentPart); }

  // The stored one, or else one that is made on the first call and kept in memory.
  const storage::ColumnSource& extra_part(ExtraIndex kind) const;

  const Parts parts;
  const index::GraphView edges;
  const std::optional<Tree> tree;
  const std::optional<ElementView> elements;  // exactly one of these two
  const std::optional<NameView> names;
  const PropertyView vertex_properties;
  const PropertyView edge_properties;
  const std::unique_ptr<const index::DistanceIndex> distances;
  const bool has_negative_length;
  const Scale scale;
  const GraphInfo info;

 private:
  [[noreturn]] static uint32_t refuse_foreign_vertex();
  GraphInfo describe(std::string name, uint64_t generation) const;
  VertexId find_by_name(std::string_view name) const;

  struct MadeInMemory {
    host::ForkableMutex making;
    Part part;
    std::atomic<bool> is_made = false;
  };

  mutable std::array<MadeInMemory, 2> made_;  // by ExtraIndex
};

}  // namespace furlong::detail
