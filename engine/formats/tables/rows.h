#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "engine/formats/input/text_input.h"

namespace furlong::formats {

// As a delimiter: any run of spaces and tabs.
inline constexpr char kBlanks = ' ';

// The cells of one record, without padding, quotes or trailing empty cells. It points into the text that was split.
class Row {
 public:
  // False if a quote is still open at the end. Between blanks, a '#' where a third or later cell would start begins a
  // comment, and a '{' there takes the rest of the line.
  bool split(std::string_view text, char delimiter);

  size_t size() const { return cells_.size(); }
  bool empty() const { return cells_.empty(); }

  // Trailing empty cells count here.
  size_t width() const { return width_; }

  // Empty past the end.
  std::string_view operator[](size_t i) const { return i < cells_.size() ? cells_[i] : std::string_view(); }

  std::vector<std::string> copy() const { return {cells_.begin(), cells_.end()}; }

 private:
  bool take_quoted(std::string_view& text, char delimiter);

  std::vector<std::string_view> cells_;
  std::string unquoted_;
  size_t width_ = 0;
};

// Whether the line is a comment, wherever in a table it stands. Between delimiters, "#tag" may be a name.
bool is_comment(std::string_view line, char delimiter);

// What surrounds text that was pasted from Markdown.
bool is_code_fence(std::string_view line);

// The next record that is not empty, a comment or a ruled line. It may span lines within quotes.
class RowReader {
 public:
  RowReader(TextInput& input, char delimiter) : input_(input), delimiter_(delimiter) {}

  bool next(Row& row);

 private:
  TextInput& input_;
  char delimiter_;
  std::string joined_;
};

// Whether a spreadsheet would run this text instead of showing it.
bool looks_like_formula(std::string_view text);

}  // namespace furlong::formats
