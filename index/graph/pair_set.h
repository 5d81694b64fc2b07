#pragma once

#include <utility>

#include "index/graph/edge_list.h"

namespace furlong::index {

// A set of at most `capacity` unordered pairs of distinct vertices, by open addressing.
class PairSet {
 public:
  explicit PairSet(size_t capacity) : keys_(capacity + capacity / 2 + 1) {}

  // False if the pair was there already.
  bool insert(VertexId a, VertexId b) {
    const uint64_t key = key_of(a, b);
    size_t at = home(key);
    while (keys_[at] != 0 && keys_[at] != key) at = at + 1 == keys_.size() ? 0 : at + 1;
    return std::exchange(keys_[at], key) == 0;
  }

  void prefetch(VertexId a, VertexId b) const { __builtin_prefetch(&keys_[home(key_of(a, b))]); }

 private:
  static uint64_t key_of(VertexId a, VertexId b) { return uint64_t{std::max(a, b)} << 32U | std::min(a, b); }

  size_t home(uint64_t key) const {
    key *= 0x9E3779B97F4A7C15;
    key = (key ^ key >> 32U) * 0xD6E8FEB86659FD93;
    return (key >> 32U) * keys_.size() >> 32U;
  }

  Array<uint64_t> keys_;
};

}  // namespace furlong::index
