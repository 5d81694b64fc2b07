#pragma once

#include <optional>

#include "engine/formats/import.h"
#include "engine/formats/tables/header.h"
#include "engine/formats/tables/table_sample.h"

namespace furlong::formats {

// Where a table of edges starts, and what each column holds.
struct TableLayout {
  size_t skipped_lines = 0;  // through the header
  size_t first_record = 0;   // in the sample
  Header header;             // empty if there is none
  bool header_is_comment = false;
  std::vector<std::string> keys;
  EndColumns ends;  // for a tree, the parent is the source
  std::optional<size_t> length;
  std::optional<size_t> direction;  // Gephi's "Type"

  std::string key(size_t column) const {
    return column < keys.size() ? keys[column] : "column" + std::to_string(column + 1);
  }
};

// Also tells the user, through `import`, what was taken for what. Throws Error where the options fit no column, or
// where the table is ambiguous.
TableLayout find_layout(const TableSample& sample, Import& import);

}  // namespace furlong::formats
