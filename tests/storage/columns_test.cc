#include <gtest/gtest.h>

#include <numeric>
#include <random>

#include "storage/columns/delta_column.h"
#include "storage/columns/text_column.h"

namespace furlong::storage {
namespace {

TEST(Columns, DeltasOfEveryWidthAndLengthReadBack) {
  std::mt19937_64 random(1);
  for (const size_t count : {0, 1, 63, 64, 65, 128, 100'000}) {
    std::vector<uint32_t> values(count);
    for (size_t i = 0; i < count; ++i) {
      const uint64_t spread = uint64_t{1} << (i / 64 + count) % 33;
      values[i] = static_cast<uint32_t>(UINT32_MAX - random() % spread);
    }
    ColumnSet columns;
    add_deltas(columns, "x", values);
    const DeltaColumn column(columns, "x");
    ASSERT_EQ(column.size(), count);
    for (size_t i = 0; i < count; ++i) ASSERT_EQ(column[i], values[i]) << i << " of " << count;
  }
}

TEST(Columns, CloseValuesTakeFewBits) {
  std::vector<uint32_t> values(64'000);
  std::iota(values.begin(), values.end(), 4'000'000'000);
  ColumnSet columns;
  add_deltas(columns, "x", values);
  EXPECT_EQ(columns.bytes(), values.size() + 16);  // six bits each, and two for the blocks
}

TEST(Columns, TextsReadBackAcrossPages) {
  std::vector<std::string> texts;
  TextList list;
  for (size_t i = 0; i < 300; ++i)
    list.push_back(texts.emplace_back(i == 150 ? 3 * kMaxPageBytes : i % 7 * i, static_cast<char>('a' + i % 26)));
  ColumnSet columns;
  std::move(list).store(columns, "x");
  const TextColumn column(columns, "x");
  ASSERT_EQ(column.size(), texts.size());
  std::string buffer;
  for (size_t i = 0; i < texts.size(); ++i) {
    EXPECT_EQ(column[i], texts[i]);
    EXPECT_EQ(column.view(i, buffer), texts[i]);
  }
}

TEST(Columns, TextsOfSimilarLengthArePaddedAndReadBack) {
  for (const size_t longest : {2, 12, 255, 256}) {
    std::vector<std::string> texts;
    TextList list;
    for (size_t i = 0; i < 70'000; ++i) list.push_back(texts.emplace_back(longest - i % 3, static_cast<char>(i)));
    ColumnSet columns;
    std::move(list).store(columns, "x");
    EXPECT_EQ(columns.bytes() == texts.size() * (longest + 1), longest < 256);
    const TextColumn column(columns, "x");
    ASSERT_EQ(column.size(), texts.size());
    for (size_t i = 0; i < texts.size(); ++i) ASSERT_EQ(column[i], texts[i]) << i << " of up to " << longest;
  }
}

}  // namespace
}  // namespace furlong::storage
