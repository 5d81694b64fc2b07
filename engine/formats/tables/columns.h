#pragma once

#include <optional>
#include <span>
#include <string>
#include <unordered_set>
#include <vector>

// What the first rows of a table show about its columns. This is the evidence for and against each way to read it.
namespace furlong::formats {

struct Record {
  std::vector<std::string> cells;
  size_t width = 0;  // with trailing empty cells
  size_t last_line = 0;
  uint64_t quoted = 0;       // as in Row
  bool before_gap = false;   // an empty row follows
  bool before_rule = false;  // a ruled line follows

  std::string_view operator[](size_t i) const {
    return i < cells.size() ? std::string_view(cells[i]) : std::string_view();
  }
};

using Records = std::span<const Record>;

// Empty cells and missing values are left out.
struct Column {
  Column(Records records, size_t column);

  // A stray word among many numbers is a fault on its line, and does not change what the column is.
  bool holds_numbers() const { return numbers > 4 * (filled - numbers); }
  bool holds_whole_numbers() const { return wholes > 4 * (filled - wholes); }
  bool holds_text() const { return filled > 0 && numbers == 0; }
  bool is_unique() const { return values.size() == filled; }

  // How many values the two have in common. The ends of a graph's edges share many.
  size_t shared_with(const Column& other) const;

  size_t filled = 0;
  size_t numbers = 0;
  size_t wholes = 0;
  uint64_t least = UINT64_MAX;  // of the whole numbers that are not negative
  uint64_t most = 0;
  bool counts_rows = false;                // each is one more than the last
  std::unordered_set<std::string> values;  // whole numbers in their plain form
};

size_t widest(Records records);

// "12" for "12.0" or "1.2e+01"; nothing for any other text, "12" included.
std::optional<std::string> plain_whole_number(std::string_view text);

}  // namespace furlong::formats
