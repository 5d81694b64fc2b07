#pragma once

#include <array>
#include <memory>
#include <string>

#include "engine/basics/lengths.h"
#include "engine/basics/made_once.h"
#include "engine/stored/elements.h"
#include "engine/stored/names.h"
#include "engine/stored/parts.h"
#include "engine/stored/properties.h"
#include "furlong/graph.h"
#include "index/distance/forest/ancestry.h"
#include "index/graph/graph_columns.h"

namespace furlong::detail {

// What a Graph is: its parts, and the views over them.
class GraphData {
 public:
  GraphData(std::string name, uint64_t generation, Parts parts);

  static Graph share(std::shared_ptr<const GraphData> data) { return Graph(std::move(data)); }
  static const GraphData& of(const Graph& graph) { return *graph.data_; }

  const storage::ColumnSource& structure() const { return *parts.find(kStructurePart)->second; }

  // Between the public handle and the two internal numberings. A handle is checked on its way in. Its slot counts from
  // slot_base, which moves past all earlier handles' when a change of lengths gives the vertices other slots.
  Vertex vertex(VertexId v) const { return {v, slot_base + distances->slot(v)}; }
  VertexId id(Vertex v) const {
    const bool is_own =
        v.index_ < info.vertices && (slot_base + distances->slot(v.index_) == v.slot_ || v.slot_ < slot_base);
    return is_own ? v.index_ : refuse_foreign_vertex();
  }
  index::Slot slot(Vertex v) const {
    return v.slot_ - slot_base < info.vertices ? v.slot_ - slot_base : slot_of_earlier(v);
  }

  std::string name(VertexId v) const { return elements ? elements->name(v) : names->name(v); }

  // By name, else by alias; kNone if neither. Throws if the alias is ambiguous.
  VertexId find(std::string_view name) const;

  // An ambiguous alias gives kNone here.
  void find(std::span<const std::string_view> wanted, std::span<VertexId> out) const;

  // The error for a name that find() does not know, with close names.
  Error unknown(std::string_view name) const;

  // A forest's shape, or a document's.
  struct Tree {
    explicit Tree(const storage::ColumnSource& columns) : shape(columns), slots(columns), ancestry(columns) {}

    index::ForestView shape;
    index::SlotMap slots;
    index::Ancestry ancestry;
  };

  // Null if there is none. After edges have come or gone, the first call numbers the forest again, in memory.
  const Tree* tree() const { return stored_tree_ && edges.is_reshaped() ? &renumbered_tree() : stored_tree_.get(); }

  // These throw `unsupported`, naming the `question`, if there is none. A rooted forest's ancestry needs no new
  // numbers.
  const Tree& require_tree(std::string_view question) const;
  const index::Ancestry& require_ancestry(std::string_view question) const {
    return stored_tree_ && info.rooted ? stored_tree_->ancestry : require_tree(question).ancestry;
  }

  // Those that were given. For a forest, only those that are roots, and then those of its other trees.
  std::vector<VertexId> roots() const;

  bool has_links() const { return parts.contains(kDocumentPart); }

  // The stored one, or else one that is made on the first call and kept in memory.
  const storage::ColumnSource& extra_part(ExtraIndex kind) const;

  const Parts parts;
  const index::GraphView edges;

 private:
  const std::unique_ptr<const Tree> stored_tree_;

 public:
  const std::optional<ElementView> elements;  // exactly one of these two
  const std::optional<NameView> names;
  const PropertyView vertex_properties;
  const PropertyView edge_properties;
  const std::unique_ptr<const index::DistanceIndex> distances;
  const bool has_negative_length;
  const Scale scale;
  const uint32_t slot_base;
  const GraphInfo info;

 private:
  [[noreturn]] static uint32_t refuse_foreign_vertex();
  [[gnu::cold]] index::Slot slot_of_earlier(Vertex v) const;
  const Tree& renumbered_tree() const;
  GraphInfo describe(std::string name, uint64_t generation) const;
  VertexId find_by_name(std::string_view name) const;

  struct OwnTree {
    storage::ColumnSet columns;
    std::optional<Tree> view;
  };

  mutable std::array<MadeOnce<storage::ColumnSource>, 2> made_;  // by ExtraIndex
  mutable MadeOnce<OwnTree> renumbered_;
};

}  // namespace furlong::detail
