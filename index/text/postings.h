#pragma once

#include <memory>
#include <vector>

#include "index/graph/edge_list.h"
#include "storage/columns/delta_column.h"
#include "storage/columns/packed_column.h"

namespace furlong::index {

// A vertex's position in document order: its preorder number in a forest, and its id in any other graph.
using Place = uint32_t;

// Stores lists of places end to end. Given `depths`, by place, it adds a tree of the shallowest in each 16, each 256
// and so on.
void store_postings(const Array<Place>& places, const storage::PackedColumn& depths, storage::ColumnSet& columns);

// The rising places that match one term.
class Postings {
 public:
  // The entries from `begin` to `end` of what store_postings stored.
  Postings(const storage::ColumnSource& columns, const storage::PackedColumn& depths, size_t begin, size_t end);

  // A list of its own.
  Postings(const Array<Place>& places, const storage::PackedColumn& depths);

  size_t size() const { return size_; }
  Place operator[](size_t i) const { return places_[begin_ + i]; }

  // The first entry from `from` on that is at least `place`, or size(). O(log of how far that is).
  size_t seek(Place place, size_t from = 0) const;

  // The first entry of least depth in [from, to), which is not empty. O(log size).
  size_t shallowest(size_t from, size_t to) const;

  Length depth(size_t i) const { return depths_[(*this)[i]]; }

 private:
  void open(const storage::ColumnSource& columns);

  std::shared_ptr<storage::ColumnSet> own_;
  storage::DeltaColumn places_;
  storage::Column<Place> shallowest_;
  storage::PackedColumn depths_;
  size_t begin_ = 0;
  size_t size_ = 0;
};

}  // namespace furlong::index
