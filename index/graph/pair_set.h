#pragma once

#include <atomic>
#include <span>
#include <utility>

#include "index/graph/edge_list.h"

namespace furlong::index {

// A set of at most `capacity` unordered pairs of distinct vertices, by open addressing.
class PairSet {
 public:
  explicit PairSet(size_t capacity) : keys_(cells_for(capacity)), cells_(keys_.size()) {}

  // False if the pair was there already.
  bool insert(VertexId a, VertexId b) {
    const uint64_t key = key_of(a, b);
    return std::exchange(keys_[find(key)], key) == 0;
  }

  // The same, while other threads do so too.
  bool insert_concurrently(VertexId a, VertexId b) {
    const uint64_t key = key_of(a, b);
    for (size_t at = home(key);; at = next(at)) {
      const std::atomic_ref cell(keys_[at]);
      uint64_t seen = cell.load(std::memory_order_relaxed);
      if (seen == 0 && cell.compare_exchange_strong(seen, key, std::memory_order_relaxed)) return true;
      if (seen == key) return false;
    }
  }

  bool contains(VertexId a, VertexId b) const { return keys_[find(key_of(a, b))] != 0; }

  // Starts again with a capacity no larger than the first. The caller zeroes the cells, on as many threads as it likes.
  std::span<uint64_t> reuse(size_t capacity) { return {keys_.data(), cells_ = cells_for(capacity)}; }

  void prefetch(VertexId a, VertexId b) const { fetch_ahead(&keys_[home(key_of(a, b))]); }

 private:
  static size_t cells_for(size_t capacity) { return capacity + capacity / 2 + 1; }
  size_t next(size_t at) const { return at + 1 == cells_ ? 0 : at + 1; }

  size_t find(uint64_t key) const {
    size_t at = home(key);
    while (keys_[at] != 0 && keys_[at] != key) at = next(at);
    return at;
  }

  static uint64_t key_of(VertexId a, VertexId b) { return uint64_t{std::max(a, b)} << 32U | std::min(a, b); }

  size_t home(uint64_t key) const {
    key *= 0x9E3779B97F4A7C15;
    key = (key ^ key >> 32U) * 0xD6E8FEB86659FD93;
    return (key >> 32U) * cells_ >> 32U;
  }

  Array<uint64_t> keys_;
  size_t cells_;
};

}  // namespace furlong::index
