#pragma once

#include <bit>
#include <span>
#include <string>

#include "index/graph/edge_list.h"
#include "storage/columns/column_set.h"

namespace furlong::index {

// A disjoint sparse table: the least value between two cells in two reads, from c log c words for c cells. Cells far
// apart use its top rows, which therefore stay in cache.
class SparseTable {
 public:
  enum class Range { open, with_right_end };
  static void store(std::span<const uint32_t> values, Range range, const std::string& name,
                    storage::ColumnSet& columns);

  SparseTable(const storage::ColumnSource& columns, const std::string& name)
      : table_(columns.column<uint32_t>(name)), cells_(static_cast<size_t>(columns.value(name + ".cells"))) {}

  // The cells differ, in either order. An empty range gives kNone.
  [[gnu::always_inline]] uint32_t between(uint32_t a, uint32_t b) const {
    const size_t row = cells_ * (31U ^ static_cast<unsigned>(__builtin_clz(a ^ b)));
    return std::min(table_[row + a], table_[row + b]);
  }

 private:
  storage::Column<uint32_t> table_;
  size_t cells_;
};

// The least key in (low, high], in constant time and linear space: a sparse table over blocks, and each position's
// minima to the ends of its block. An index keeps those in its own records, so a query misses the cache only twice.
class RangeMin {
 public:
  static constexpr unsigned kBlockShift = 6;

  struct Ends {
    uint32_t after;    // the least key after this position in its block
    uint32_t through;  // the least key from the start of the block through this position
  };

  static Array<Ends> store(Array<uint32_t> keys, const std::string& name, storage::ColumnSet& columns);

  RangeMin(const storage::ColumnSource& columns, const std::string& name)
      : keys_(columns.column<uint32_t>(name + ".keys")), blocks_(columns, name + ".blocks") {}

  uint32_t key(uint32_t at) const { return keys_[at]; }

  static bool in_one_block(uint32_t a, uint32_t b) { return (a ^ b) >> kBlockShift == 0; }

  // For low < high in one block.
  uint32_t near(uint32_t low, uint32_t high) const;

  // For positions in different blocks.
  [[gnu::always_inline]] uint32_t far(uint32_t low, uint32_t high, uint32_t after_low, uint32_t through_high) const {
    return std::min(std::min(after_low, through_high), blocks_.between(low >> kBlockShift, high >> kBlockShift));
  }

  [[gnu::always_inline]] uint32_t least(uint32_t low, uint32_t high, uint32_t after_low, uint32_t through_high) const {
    if (in_one_block(low, high)) [[unlikely]] {
      return near(low, high);
    }
    return far(low, high, after_low, through_high);
  }

 private:
  storage::Column<uint32_t> keys_;
  SparseTable blocks_;
};

}  // namespace furlong::index
