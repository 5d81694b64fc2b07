#pragma once

#include <memory>

#include "index/distance/distance_index.h"

// Vertices that came after the index was built, each of which hangs from one earlier vertex or from none.
namespace furlong::index {

struct Twig {
  int64_t parent = -1;
  Length up = kInfinite;  // the shortest edge to it, and from it
  Length down = kInfinite;
};

inline constexpr std::string_view kTwigsColumn = "distance.twigs";

class TwigView {
 public:
  explicit TwigView(const storage::ColumnSource& columns)
      : first_(static_cast<VertexId>(columns.value("slots.count"))),
        twigs_(columns.column_if_any<Twig>(kTwigsColumn)) {}

  VertexId first() const { return first_; }
  size_t size() const { return twigs_.size(); }
  bool holds(VertexId v) const { return v >= first_; }
  const Twig& operator[](VertexId v) const { return twigs_[v - first_]; }

  // Moves two vertices up until they meet or both are in the index, calling `on_step(is_first, vertex left)`. False if
  // they lie in different trees.
  template <class OnStep>
  bool climb(VertexId& a, VertexId& b, OnStep on_step) const {
    while (a != b && holds(std::max(a, b))) {
      VertexId& later = a > b ? a : b;
      if ((*this)[later].parent < 0) return false;
      on_step(a > b, later);
      later = static_cast<VertexId>((*this)[later].parent);
    }
    return true;
  }

 private:
  VertexId first_;
  storage::Column<Twig> twigs_;
};

// Extends `index` to the twigs, if `columns` has any.
std::unique_ptr<DistanceIndex> with_twigs(std::unique_ptr<DistanceIndex> index, const storage::ColumnSource& columns);

}  // namespace furlong::index
