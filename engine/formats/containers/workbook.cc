#include "engine/formats/containers/workbook.h"

#include <charconv>
#include <map>

#include "engine/formats/input/words.h"
#include "engine/formats/xml/element_reader.h"

namespace furlong::formats {
namespace {

constexpr std::string_view kWorkbookPart = "xl/workbook.xml";
constexpr size_t kMostSheetRows = 1'048'576;
constexpr size_t kMostSheetColumns = 16'384;

void parse_part(const Archive& archive, std::string_view part, ElementReader reader) {
  const auto found = std::find(archive.members().begin(), archive.members().end(), part);
  if (found == archive.members().end()) refuse("the workbook lacks its part {}", quote(part));
  const std::unique_ptr<ByteSource> bytes = archive.open(static_cast<size_t>(found - archive.members().begin()));
  const TextOptions options;
  TextInput input(*bytes, options);
  with_place(part, input, [&] { parse_xml(input, {}, reader); });
}

// From 0, of a reference such as "AB12".
size_t column_of(std::string_view reference) {
  size_t column = 0;
  for (size_t at = 0; at < reference.size() && is_letter(reference[at]) && column <= kMostSheetColumns; ++at)
    column = 26 * column + static_cast<size_t>(ascii_lower(reference[at]) - 'a' + 1);
  if (column == 0) refuse("{} is no cell", quote(reference));
  return column - 1;
}

// Excel saves 2.3 as 2.2999999999999998.
std::string as_typed(const std::string& number) {
  double value = 0;
  const bool fits = is_number(number) && number.find_first_of(".eE") != std::string::npos &&
                    std::from_chars(number.data(), number.data() + number.size(), value).ec == std::errc();
  return fits ? fmt::format("{}", value) : number;
}

class SheetWriter {
 public:
  SheetWriter(const std::vector<std::string>& shared_strings, uint64_t stored_bytes)
      : shared_strings_(shared_strings), stored_bytes_(stored_bytes) {}

  void start(const Element& element) {
    if (element.name == "row") {
      const uint64_t row = as_count(element.find("r").value_or("")).value_or(row_ + 1);
      if (row <= row_ || row > kMostSheetRows) refuse("row {} is out of order or out of range", row);
      text_.append(row - std::max<uint64_t>(row_, 1), '\n');
      row_ = row;
      next_column_ = written_column_ = 0;
    } else if (element.name == "c") {
      const size_t column = element.find("r") ? column_of(element.required("r")) : next_column_;
      if (column < next_column_ || column >= kMostSheetColumns) refuse("a cell is out of order or out of range");
      next_column_ = column + 1;
      type_ = element.find("t").value_or("n");
      value_.clear();
    }
  }

  void end(const ElementPath& path, std::string_view text) {
    if (path.is("c", "v") || (path.is("t") && !path.is("rPh", "t"))) value_ += text;
    if (!path.is("c") || value_.empty()) return;
    text_.append(next_column_ - 1 - written_column_, Workbook::kDelimiter);
    written_column_ = next_column_ - 1;
    append_cell(type_ == "s"   ? shared_string()
                : type_ == "b" ? (value_ == "1" ? "true" : "false")
                : type_ == "n" ? as_typed(value_)
                               : value_);
    require_modest_expansion(text_.size(), stored_bytes_);
  }

  std::string text() && { return std::move(text_) + "\n"; }

 private:
  std::string shared_string() const {
    const uint64_t index = as_count(value_).value_or(UINT64_MAX);
    if (index >= shared_strings_.size()) refuse("a cell names the string {}, which the workbook lacks", quote(value_));
    return shared_strings_[index];
  }

  void append_cell(std::string_view cell) {
    cell = trim(cell);
    const bool needs_quotes = cell.find_first_of(",\"\n\r") != std::string_view::npos;
    if (needs_quotes) text_ += '"';
    for (const char c : cell) text_.append(c == '"' ? 2 : 1, c);
    if (needs_quotes) text_ += '"';
  }

  const std::vector<std::string>& shared_strings_;
  uint64_t stored_bytes_;
  std::string text_;
  std::string type_;
  std::string value_;
  uint64_t row_ = 0;
  size_t next_column_ = 0;
  size_t written_column_ = 0;
};

}  // namespace

bool Workbook::recognises(const Archive& archive) {
  return std::find(archive.members().begin(), archive.members().end(), kWorkbookPart) != archive.members().end();
}

Workbook::Workbook(const Archive& archive) : archive_(archive) {
  std::map<std::string, std::string, std::less<>> sheet_parts;
  std::string strings_part;
  const auto note_relationship = [&](const Element& element) {
    if (element.name != "Relationship") return;
    const std::string_view target = element.required("Target");
    const std::string part(target.starts_with('/') ? std::string(target.substr(1)) : "xl/" + std::string(target));
    if (element.required("Type").ends_with("/worksheet")) sheet_parts.emplace(element.required("Id"), part);
    if (element.required("Type").ends_with("/sharedStrings")) strings_part = part;
  };
  parse_part(archive, "xl/_rels/workbook.xml.rels", {note_relationship, {}});

  const auto note_sheet = [&](const Element& element) {
    if (element.name != "sheet") return;
    auto part = sheet_parts.find(element.required("id"));
    if (part == sheet_parts.end()) return;  // a chart
    names_.emplace_back(element.required("name"));
    parts_.push_back(part->second);
  };
  parse_part(archive, kWorkbookPart, {note_sheet, {}});

  std::string pieces;
  const auto note_string = [&](const ElementPath& path, std::string_view text) {
    if (path.is("t") && !path.is("rPh", "t")) pieces += text;  // rPh only says how to pronounce it
    if (path.is("si")) shared_strings_.push_back(std::exchange(pieces, {}));
  };
  if (!strings_part.empty()) parse_part(archive, strings_part, {{}, note_string});
}

std::string Workbook::text_of(size_t sheet) const {
  SheetWriter writer(shared_strings_, archive_.stored_bytes());
  parse_part(archive_, parts_[sheet],
             {[&](const Element& element) { writer.start(element); },
              [&](const ElementPath& path, std::string_view text) { writer.end(path, text); }});
  return std::move(writer).text();
}

}  // namespace furlong::formats
