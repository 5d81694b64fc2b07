#pragma once

#include <array>

#include "index/graph/edge_list.h"
#include "storage/columns/column.h"

// The records of the general index, which its builders and views share.
namespace furlong::index::general {

// "No path" in a stored width. Every true distance is below it, and four of it still fit.
template <class T>
inline constexpr T kCap = static_cast<T>(sizeof(T) == 8 ? kInfinite : (uint64_t{1} << (8 * sizeof(T) - 2)) - 1);

// What is too long to be part of a shortest path may as well be no path.
template <class T>
constexpr T capped(Length length) {
  return static_cast<T>(std::min(length, static_cast<Length>(kCap<T>)));
}

template <class T>
constexpr Length widened(T length) {
  return length >= kCap<T> ? kInfinite : static_cast<Length>(length);
}

// The at most two core vertices through which a vertex meets the rest of the graph, the later position first, and the
// distances to them that avoid the rest of the core. A lone portal stands twice; a core vertex is its own.
template <class T>
struct Attachment {
  std::array<uint32_t, 2> portal;
  std::array<T, 2> length;

  static Attachment at(uint32_t position) { return {{position, position}, {0, 0}}; }
};

using Portals = Attachment<Length>;

// Calls `visit(first, last, length of both legs)` for each different pair of portals that the legs reach.
template <class Visit>
void for_each_portal_pair(const Portals& start, const Portals& end, Visit visit) {
  for (size_t i = start.portal[0] == start.portal[1] ? 1 : 0; i < 2; ++i) {
    for (size_t j = end.portal[0] == end.portal[1] ? 1 : 0; j < 2; ++j) {
      if (const Length legs = join(start.length[i], end.length[j]); legs < kInfinite)
        visit(start.portal[i], end.portal[j], legs);
    }
  }
}

// Calls `visit(T{})` with the unsigned type of that many bytes.
template <class Visit>
auto with_width(size_t bytes, Visit visit) {
  return bytes == 2 ? visit(uint16_t{}) : bytes == 4 ? visit(uint32_t{}) : visit(uint64_t{});
}

// One end of a query.
template <class T>
struct End {
  uint32_t slot;
  const Attachment<T>& attachment;
};

// Rows are read with whole vectors, so they start on a unit, and none comes within a vector of the end of its page.
inline constexpr size_t kVectorBytes = 64;
inline constexpr size_t kMaxRowBytes = storage::kMaxPageBytes - kVectorBytes;

template <class T>
inline constexpr size_t kPerVector = kVectorBytes / sizeof(T);

template <class T>
constexpr size_t whole_vectors(size_t count) {
  return (count + kPerVector<T> - 1) / kPerVector<T> * kPerVector<T>;
}

class RowPlacer {
 public:
  // It goes on from earlier rows that took so many bytes().
  explicit RowPlacer(size_t unit_bytes, uint64_t earlier = kVectorBytes)
      : unit_bytes_(unit_bytes), end_(earlier - kVectorBytes) {}

  // In units. A row has at most kMaxRowBytes.
  uint64_t place(size_t row_bytes) {
    const size_t used = end_ % storage::kMaxPageBytes;
    if (used + row_bytes > kMaxRowBytes) end_ += storage::kMaxPageBytes - used;
    const uint64_t start = end_ / unit_bytes_;
    end_ += (row_bytes + unit_bytes_ - 1) / unit_bytes_ * unit_bytes_;
    return start;
  }

  uint64_t bytes() const { return end_ + kVectorBytes; }
  bool is_addressable() const { return end_ / unit_bytes_ <= UINT32_MAX; }

 private:
  size_t unit_bytes_;
  uint64_t end_;
};

// A core vertex's row of cut labels: its distances to its ancestors in the elimination tree, root first.
struct CutRow {
  uint32_t start;  // in vectors
  uint32_t length;
};

// A core vertex in the elimination tree, by position. A *run* is a chain of only or first children, whose positions
// are consecutive. One more node ends the list.
struct ContractionNode {
  uint32_t first_arc;  // its arcs lead to ancestors, the highest first
  uint32_t above;      // the parent of the top of its run, or kNone
  uint32_t row;        // where its label starts, in vectors; kNone if it has none, and then nothing below it has
  uint32_t depth;
};

// What a shortcut stands for: two shortcuts up from a middle vertex, to its lower and its higher end.
struct Halves {
  VertexId middle = kNone;  // kNone for an edge
  uint32_t to_low = kNone;
  uint32_t to_high = kNone;
};

// A core vertex's landmark label: `length` hubs in rising order, then as many distances.
struct HubRow {
  static constexpr size_t kUnitBytes = 8;

  uint32_t start;
  uint32_t length;
};

// A vertex's distances to some roots, and to 56 neighbours of each: a neighbour is one nearer, as near or one farther.
struct BitParallelLabel {
  static constexpr size_t kRoots = 16;
  static constexpr unsigned kNeighbors = 56;
  static constexpr uint64_t kUnreached = 255;

  std::array<uint64_t, kRoots> nearer;  // with the distance to the root in the top byte
  std::array<uint64_t, kRoots> as_near;
};

}  // namespace furlong::index::general
