#pragma once

#include <vector>

#include "index/graph/adjacency.h"
#include "storage/columns/packed_column.h"

namespace furlong::index {

void store_graph(const EdgeList& graph, const Adjacency& adjacency, storage::ColumnSet& columns);

// For an undirected forest whose vertices and edges are in preorder, each edge from parent to child, as in XML and
// Newick. Only the lengths and the roots are stored: its forest index, which must be in `columns` too, has the rest.
void store_preorder_forest(const EdgeList& graph, std::vector<VertexId> roots, storage::ColumnSet& columns);

// The stored edges, and each vertex's share of them.
class GraphView {
 public:
  explicit GraphView(const storage::ColumnSource& columns);

  size_t vertices() const { return roots_.empty() ? starts_.size() - 1 : parents_.size(); }
  size_t edges() const { return lengths_.size(); }
  bool directed() const { return directed_; }

  Edge edge(EdgeId e) const {
    return roots_.empty() ? Edge{ends_[2 * size_t{e}], ends_[2 * size_t{e} + 1], lengths_[e]} : tree_edge(e);
  }
  std::vector<Incidence> incidences(VertexId v) const;

  EdgeList load() const;

 private:
  Edge tree_edge(EdgeId e) const;
  std::vector<Incidence> tree_incidences(VertexId v) const;

  bool directed_;
  storage::PackedColumn lengths_;
  storage::Column<VertexId> ends_;
  storage::Column<uint32_t> starts_;
  storage::Column<uint32_t> tagged_edges_;

  // In place of those three, for a forest in preorder.
  storage::Column<VertexId> roots_;
  storage::Column<uint32_t> parents_;  // plus one
  storage::Column<VertexId> last_;
};

}  // namespace furlong::index
