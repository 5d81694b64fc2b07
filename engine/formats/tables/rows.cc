#include "engine/formats/tables/rows.h"

#include <utility>

#include "engine/formats/input/words.h"
#include "engine/formats/limits.h"

namespace furlong::formats {
namespace {

// Spreadsheets, and our own CSV, keep such text inert with an apostrophe in front.
std::string_view without_guard(std::string_view cell) {
  if (!cell.starts_with('\'')) return cell;
  return looks_like_formula(cell.substr(std::min(cell.find_first_not_of('\''), cell.size()))) ? cell.substr(1) : cell;
}

bool is_ruled_line(std::string_view line) {
  return (line.starts_with("---") || line.starts_with("===")) &&
         line.find_first_not_of("-=+|,; \t") == std::string_view::npos;
}

}  // namespace

bool looks_like_formula(std::string_view text) {
  if (text.size() < 2) return false;
  return text[0] == '=' ||
         ((text[0] == '+' || text[0] == '-' || text[0] == '@') && text.find_first_of("(|!") != std::string_view::npos);
}

bool is_code_fence(std::string_view line) {
  return line.starts_with("```") && line.find_first_not_of("abcdefghijklmnopqrstuvwxyz", 3) == std::string_view::npos;
}

bool is_comment(std::string_view line, char delimiter) {
  if (is_code_fence(line)) return true;
  if (line.empty() || (line[0] != '#' && line[0] != '%')) return false;
  return delimiter == kBlanks || line.size() == 1 || is_blank(line[1]) ||
         line.find(delimiter) == std::string_view::npos;
}

// Text after the closing quote shows that the quotes were part of the cell.
bool Row::take_quoted(std::string_view& text, char delimiter) {
  const size_t start = unquoted_.size();
  size_t at = 1;
  for (;; ++at) {
    if (at == text.size()) return false;
    if (text[at] == '"' && (++at == text.size() || text[at] != '"')) break;
    unquoted_ += text[at];
  }
  const size_t end =
      std::min(text.size(), delimiter == kBlanks ? text.find_first_of(" \t", at) : text.find(delimiter, at));
  const bool is_whole = trim(text.substr(at, end - at)).empty();
  cells_.push_back(is_whole ? without_guard(std::string_view(unquoted_).substr(start)) : trim(text.substr(0, end)));
  text.remove_prefix(end);
  return true;
}

bool Row::split(std::string_view text, char delimiter) {
  cells_.clear();
  unquoted_.clear();
  if (unquoted_.capacity() < text.size()) unquoted_.reserve(text.size());  // so that views into it stay valid
  for (;;) {
    while (!text.empty() && is_blank(text[0]) && (text[0] != delimiter || delimiter == kBlanks)) text.remove_prefix(1);
    if (delimiter == kBlanks && (text.empty() || (cells_.size() >= 2 && text[0] == '#'))) break;
    if (text.starts_with('"')) {
      if (!take_quoted(text, delimiter)) return false;
    } else if (delimiter == kBlanks) {
      const std::string_view cell = cells_.size() == 2 && text[0] == '{' ? std::exchange(text, {}) : take_word(text);
      cells_.push_back(static_cast<unsigned char>(cell.front() | cell.back()) < 128 && cell[0] != '{' ? cell
                                                                                                      : trim(cell));
    } else {
      const auto end = static_cast<size_t>(std::find(text.begin(), text.end(), delimiter) - text.begin());
      cells_.push_back(without_guard(trim(text.substr(0, end))));
      text.remove_prefix(end);
    }
    if (text.empty()) break;
    text.remove_prefix(1);
  }
  width_ = cells_.size();
  while (!cells_.empty() && cells_.back().empty()) cells_.pop_back();
  return true;
}

bool RowReader::next(Row& row) {
  for (std::string_view line; input_.next_line(line);) {
    if (is_comment(delimiter_ == kBlanks ? trim(line) : line, delimiter_) || is_ruled_line(line)) continue;
    if (!row.split(line, delimiter_)) {
      const size_t opened = input_.line();
      joined_ = line;
      // Only a line with an odd number of quotes can close the cell, which keeps this linear.
      do {
        if (!input_.next_line(line) || joined_.size() > kMaxLineBytes) {
          input_.blame(opened);
          refuse("a quote is opened and never closed");
        }
        joined_.append(1, '\n').append(line);
      } while (std::count(line.begin(), line.end(), '"') % 2 == 0 || !row.split(joined_, delimiter_));
    }
    if (!row.empty()) return true;
  }
  return false;
}

}  // namespace furlong::formats
