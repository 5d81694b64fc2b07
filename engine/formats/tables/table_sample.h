#pragma once

#include <string>
#include <vector>

#include "engine/formats/tables/rows.h"

namespace furlong::formats {

// The start of a table, split with the delimiter that fits it best.
struct TableSample {
  struct Record {
    std::vector<std::string> cells;
    size_t width = 0;  // with trailing empty cells
    size_t last_line = 0;
    bool before_gap = false;  // an empty row follows

    std::string_view operator[](size_t i) const {
      return i < cells.size() ? std::string_view(cells[i]) : std::string_view();
    }
  };

  // `delimiter` 0 leaves the choice open.
  explicit TableSample(const Sample& sample, char delimiter = 0);

  char delimiter = kBlanks;
  std::vector<std::string> comments;  // those above the first record, without their marks
  size_t lines_above = 0;             // comments and such
  std::vector<Record> records;
};

std::string_view delimiter_name(char delimiter);

}  // namespace furlong::formats
