#pragma once

#include <deque>

#include "engine/formats/import.h"

namespace furlong::formats {

// The arcs of a file that lists each vertex's neighbours, and may or may not list an edge from both of its ends.
class ArcList {
 public:
  enum class OneSided { is_arc, is_edge };

  void add(size_t source, size_t target, std::optional<Distance> length);

  // An arc and its opposite of equal length are one edge. If some arc has no opposite, and `is_arc`, the graph is
  // directed and every arc stays one.
  void add_to(Import& import, OneSided one_sided) &&;

 private:
  struct Arc {
    uint32_t source;
    uint32_t target;
    std::optional<Distance> length;
  };

  std::deque<Arc> arcs_;
};

}  // namespace furlong::formats
