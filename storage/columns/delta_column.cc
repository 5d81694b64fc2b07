#include "storage/columns/delta_column.h"

#include "storage/columns/array.h"

namespace furlong::storage {

void add_deltas(ColumnSet& columns, const std::string& name, std::span<const uint32_t> values) {
  constexpr size_t kBlock = DeltaColumn::kBlock;
  Array<DeltaColumn::Block> blocks((values.size() + kBlock - 1) / kBlock);
  const auto entries = [&](size_t b) {
    return values.subspan(b * kBlock, std::min(kBlock, values.size() - b * kBlock));
  };
  uint64_t words = 0;
  for (size_t b = 0; b < blocks.size(); ++b) {
    uint32_t least = UINT32_MAX;
    uint32_t most = 0;
    for (const uint32_t value : entries(b)) {
      least = std::min(least, value);
      most = std::max(most, value);
    }
    const auto width = static_cast<uint64_t>(std::bit_width(most - least));
    blocks[b] = {words << 8U | width, least};
    words += width;
  }
  Array<uint64_t> bits(words + 2);
  for (size_t b = 0; b < blocks.size(); ++b) {
    const auto [start_and_width, least] = blocks[b];
    const uint64_t width = start_and_width & 255U;
    uint64_t* word = &bits[start_and_width >> 8U];
    uint64_t pending = 0;
    uint64_t used = 0;
    for (const uint32_t value : entries(b)) {
      const uint64_t excess = value - least;
      *word = pending |= excess << used;
      used += width;
      const bool is_full = used >= 64;
      used %= 64;
      word += is_full ? 1 : 0;
      pending = is_full ? excess >> (width - used) : pending;
    }
    *word = pending;
  }
  columns.set(name + ".count", static_cast<int64_t>(values.size()));
  columns.add(name + ".blocks", std::move(blocks));
  columns.add(name + ".bits", std::move(bits));
}

}  // namespace furlong::storage
