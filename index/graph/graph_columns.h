#pragma once

#include <vector>

#include "index/graph/adjacency.h"
#include "storage/columns/packed_column.h"

namespace furlong::index {

void store_graph(const EdgeList& graph, const Adjacency& adjacency, storage::ColumnSet& columns);

// The stored edges, and each vertex's share of them.
class GraphView {
 public:
  explicit GraphView(const storage::ColumnSource& columns);

  size_t vertices() const { return starts_.size() - 1; }
  size_t edges() const { return lengths_.size(); }
  bool directed() const { return directed_; }

  Edge edge(EdgeId e) const { return {ends_[2 * size_t{e}], ends_[2 * size_t{e} + 1], lengths_[e]}; }
  std::vector<Incidence> incidences(VertexId v) const;

  EdgeList load() const;

 private:
  bool directed_;
  storage::Column<VertexId> ends_;
  storage::PackedColumn lengths_;
  storage::Column<uint32_t> starts_;
  storage::Column<uint32_t> tagged_edges_;
};

}  // namespace furlong::index
