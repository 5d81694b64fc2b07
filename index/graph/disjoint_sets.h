#pragma once

#include <cstdint>
#include <utility>

#include "index/graph/edge_list.h"

namespace furlong::index {

// Union by size with path halving.
class DisjointSets {
 public:
  explicit DisjointSets(size_t count) : parent_or_size_(count, -1) {}

  uint32_t find(uint32_t x) {
    while (parent_or_size_[x] >= 0) {
      const int32_t grandparent = parent_or_size_[static_cast<uint32_t>(parent_or_size_[x])];
      if (grandparent >= 0) parent_or_size_[x] = grandparent;
      x = static_cast<uint32_t>(parent_or_size_[x]);
    }
    return x;
  }

  // False if they were in one set already.
  bool unite(uint32_t a, uint32_t b) {
    a = find(a);
    b = find(b);
    if (a == b) return false;
    if (parent_or_size_[a] > parent_or_size_[b]) std::swap(a, b);
    parent_or_size_[a] += parent_or_size_[b];
    parent_or_size_[b] = static_cast<int32_t>(a);
    return true;
  }

 private:
  Array<int32_t> parent_or_size_;  // negative at a root
};

}  // namespace furlong::index
