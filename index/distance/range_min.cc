#include "index/distance/range_min.h"

namespace furlong::index {

void SparseTable::store(std::span<const uint32_t> values, Range range, const std::string& name,
                        storage::ColumnSet& columns) {
  const size_t cells = values.size();
  const size_t levels = cells < 2 ? 0 : static_cast<size_t>(std::bit_width(cells - 1));
  Array<uint32_t> table(levels * cells, kNone);
  for (size_t level = 0; level < levels; ++level) {
    uint32_t* row = table.data() + level * cells;
    const size_t half = size_t{1} << level;
    for (size_t middle = half; middle < cells; middle += 2 * half) {
      for (size_t i = middle - 1; i > middle - half; --i) row[i - 1] = std::min(row[i], values[i]);
      uint32_t before = kNone;
      for (size_t i = middle; i < std::min(cells, middle + half); ++i) {
        row[i] = range == Range::open ? before : std::min(before, values[i]);
        before = std::min(before, values[i]);
      }
    }
  }
  columns.add(name, std::move(table));
  columns.set(name + ".cells", static_cast<int64_t>(cells));
}

Array<RangeMin::Ends> RangeMin::store(Array<uint32_t> keys, const std::string& name, storage::ColumnSet& columns) {
  Array<Ends> ends(keys.size());
  std::vector<uint32_t> block_minima;
  for (size_t begin = 0; begin < keys.size(); begin += size_t{1} << kBlockShift) {
    const size_t end = std::min(keys.size(), begin + (size_t{1} << kBlockShift));
    uint32_t least = kNone;
    for (size_t i = begin; i < end; ++i) ends[i].through = least = std::min(least, keys[i]);
    block_minima.push_back(std::exchange(least, kNone));
    for (size_t i = end; i-- > begin;) ends[i].after = std::exchange(least, std::min(least, keys[i]));
  }
  SparseTable::store(block_minima, SparseTable::Range::open, name + ".blocks", columns);
  columns.add(name + ".keys", std::move(keys));
  return ends;
}

uint32_t RangeMin::near(uint32_t low, uint32_t high) const {
  uint32_t least = kNone;
  for (const uint32_t key : keys_.run(low + 1, high + 1)) least = std::min(least, key);
  return least;
}

}  // namespace furlong::index
