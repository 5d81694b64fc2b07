#include "engine/formats/adjacency/matrix_frame.h"

#include "engine/formats/input/words.h"
#include "engine/formats/tables/numbers.h"

namespace furlong::formats {

bool is_absent_entry(std::string_view cell) {
  if (cell.size() == 1) return cell == "0" || cell == "-" || cell == ".";
  const std::string_view digits = cell.substr(0, cell.find_first_of("eE"));
  return cell.empty() || is_missing_value(cell) || is_infinity(cell) ||
         (digits.find_first_not_of("-0.,") == std::string_view::npos && NumberReader::could_read(cell));
}

bool is_matrix_entry(std::string_view cell) { return is_absent_entry(cell) || NumberReader::could_read(cell); }

MatrixFrame::MatrixFrame(const TableSample& sample, const ReadOptions& options) {
  const std::vector<Record>& records = sample.records;
  while (first_record + 2 < records.size() && records[first_record].cells.size() == 1 &&
         records[first_record].before_gap && !is_matrix_entry(records[first_record][0]))
    ++first_record;  // a title
  Records rows = sample.from(first_record);
  if (rows.empty()) return;
  const uint64_t count = as_count(rows[0][0]).value_or(0);
  has_count = count > 1 && rows.size() > 1 &&
              (rows[0].width == 1 || (rows[0].width == 2 && rows[0][1] == rows[0][0] && count > 2));
  if (has_count) rows = sample.from(++first_record);

  const std::vector<std::string>& top = rows[0].cells;
  const Records below = rows.subspan(1);
  const bool has_words =
      std::any_of(top.begin() + 1, top.end(), [](const auto& cell) { return !is_matrix_entry(cell); });
  const bool lacks_corner =
      !below.empty() && below[0][0] == top[0] && below[0].width == rows[0].width + 1 && !has_count;
  const bool repeats_in_rows =
      !below.empty() && top.size() > 2 && below[0][0] == top[1] && (below.size() < 2 || below[1][0] == top[2]);
  size_t numbered = 0;
  while (numbered < top.size() && top[numbered] == std::to_string(numbered)) ++numbered;
  const bool only_numbers_columns = numbered == top.size() && sample.is_whole && below.size() == top.size();
  has_header = options.header.value_or(
      has_words || (lacks_corner && below.size() > 1 && top.size() > 1 && below[1][0] == top[1]) ||
      only_numbers_columns || (repeats_in_rows && (top[0].empty() || !is_matrix_entry(top[0]))));
  if (!has_header) {
    has_row_labels = !is_matrix_entry(top[0]) || (has_count && top.size() == count + 1);
    size = widest(rows) - (has_row_labels ? 1 : 0);
    // A triangle widens with each row.
    if (has_count && size <= count && size + 1 >= std::min<size_t>(count, rows.size())) size = count;
    return;
  }
  ++first_record;
  const bool first_is_label = !below.empty() && std::find(top.begin() + 1, top.end(), below[0][0]) != top.end();
  const bool has_corner = !lacks_corner && !only_numbers_columns && (top[0].empty() || first_is_label);
  labels.assign(top.begin() + (has_corner ? 1 : 0), top.end());
  has_row_labels = has_corner || lacks_corner;
  size = labels.size();
  // Rows with labels of their own are another kind of thing than the columns.
  if (has_corner && !first_is_label && options.format.empty()) size = 0;
}

}  // namespace furlong::formats
