#pragma once

#include <map>
#include <string>
#include <vector>

#include "engine/stored/names.h"
#include "index/distance/forest/forest_index.h"

// The names of XML elements, such as /PLAY/ACT[1]. Only tags and positions are stored; a path is computed.
// Elements are numbered in document order, so an element's id is its slot in the document tree.
namespace furlong::detail {

class ElementTable {
 public:
  size_t size() const { return tags_.size(); }

  VertexId add_root(std::string_view document, std::string_view tag);

  // `parent` is the last element or one of its ancestors.
  VertexId add_child(VertexId parent, std::string_view tag);

  // The document tree, as edges from parent to child.
  index::EdgeList tree() const;

  void store(storage::ColumnSet& columns) &&;

 private:
  struct Open {
    VertexId element;
    std::map<uint32_t, uint32_t> children_by_tag;
  };

  VertexId add(VertexId parent, uint32_t tag, uint32_t position);

  NameTable tag_names_;
  NameTable root_names_;
  std::vector<VertexId> roots_;
  index::Array<uint32_t> tags_;
  index::Array<uint32_t> positions_;  // among its parent's children of that tag, from 1; a root's number
  index::Array<VertexId> parents_;
  std::vector<Open> open_;
};

class ElementView {
 public:
  ElementView(const storage::ColumnSource& columns, const index::ForestView& tree);

  std::string tag(VertexId v) const { return tag_names_.name(static_cast<VertexId>(tags_[v])); }
  std::string name(VertexId v) const;

  // The element that the longest start of `path` names, or kNone, and whether that is all of it.
  std::pair<VertexId, bool> follow(std::string_view path) const;

 private:
  VertexId child(VertexId parent, int64_t tag, int64_t position) const;

  const index::ForestView& tree_;
  NameView tag_names_;
  NameView root_names_;
  storage::Column<VertexId> roots_;
  storage::PackedColumn tags_;
  storage::PackedColumn positions_;
  storage::Column<VertexId> crowded_;  // the children of parents with many, by parent, tag and position
};

}  // namespace furlong::detail
