#pragma once

#include <memory>
#include <vector>

#include "index/distance/distance_index.h"
#include "index/graph/graph_columns.h"
#include "index/graph/work.h"

// Distances between points on the edges of an undirected graph without negative lengths. Offsets count `fine` parts of
// a step, and distances half such parts, which makes them whole.
namespace furlong::index {

// The points of an edge from one offset to another.
struct Segment {
  EdgeId edge;
  Wide start;
  Wide end;
};

// The distances between the ends of a near edge (first index) and those of a far one.
struct EdgeGap {
  Length near_length;
  Length far_length;
  std::array<std::array<Length, 2>, 2> between;

  // To an end of the far edge, in parts.
  Wide to_end(size_t end, Wide offset, Wide fine) const {
    return std::min(offset + fine * between[0][end], fine * (near_length + between[1][end]) - offset);
  }

  // Between the segment and the point of the far edge that is farthest from it.
  Wide farthest(const Segment& segment, Wide fine) const {
    return std::min(to_end(0, segment.start, fine) + to_end(1, segment.end, fine),
                    to_end(1, segment.start, fine) + to_end(0, segment.end, fine)) +
           fine * far_length + segment.end - segment.start;
  }
};

struct FarEdges {
  Wide distance = -1;  // -1 if the component has no other edge
  std::vector<EdgeId> edges;
};

// Finds the other edges that lie farthest from a segment. For one thread.
class FarEdgeFinder {
 public:
  FarEdgeFinder(const GraphView& graph, const DistanceIndex& distances) : graph_(graph), distances_(distances) {}
  virtual ~FarEdgeFinder() = default;

  // With `all`, every edge that ties; else one.
  virtual FarEdges find(const Segment& segment, Wide fine, bool all) = 0;

  // How many calls of gap() are worth trying to spare one of find().
  virtual size_t gaps_per_find() const = 0;

  EdgeGap gap(const Edge& near, const Edge& far) const {
    return {near.length,
            far.length,
            {{{distance(near.source, far.source), distance(near.source, far.target)},
              {distance(near.target, far.source), distance(near.target, far.target)}}}};
  }

  Length distance(VertexId a, VertexId b) const {
    return distances_.fastest(1).distance(distances_.slot(a), distances_.slot(b));
  }
  const GraphView& graph() const { return graph_; }

 protected:
  const GraphView& graph_;
  const DistanceIndex& distances_;
};

// For treewidth 2. O(n log^2 n).
void build_farthest_index(const EdgeList& graph, const Work& work, storage::ColumnSet& columns);

// Reads that index if `columns` has one. Otherwise it looks at every edge, with two rows of distances.
std::unique_ptr<FarEdgeFinder> open_far_edge_finder(const GraphView& graph, const DistanceIndex& distances,
                                                    const storage::ColumnSource* columns);

// Bounds of this many entries, or of this many bounds, are bounded in turn.
inline constexpr size_t kBoundFanOut = 4;

}  // namespace furlong::index
