#include "engine/formats/tables/layout.h"

#include "engine/formats/input/words.h"
#include "engine/formats/tables/numbers.h"

namespace furlong::formats {
namespace {

constexpr size_t kMostTitleRows = 30;

using Records = std::span<const TableSample::Record>;

bool has_number(const Header& cells) { return std::any_of(cells.begin(), cells.end(), NumberReader::could_read); }

// A stray word among many numbers is a fault on its line, and does not change what the column is.
bool holds_numbers(Records records, size_t column) {
  size_t numbers = 0;
  size_t others = 0;
  for (const TableSample::Record& record : records) {
    if (!record[column].empty()) ++(NumberReader::could_read(record[column]) ? numbers : others);
  }
  return numbers > 4 * others;
}

// Whether the rows below have vertices named like the two cells, which are then no header.
bool names_vertices(const Header& cells, const EndColumns& ends, Records below) {
  return std::any_of(below.begin(), below.end(), [&](const TableSample::Record& record) {
    for (const std::string_view name : {record[ends.source], record[ends.target]}) {
      const std::string simple = simplified(name);
      if (name == cells[ends.source] || name == cells[ends.target]) return true;
      if (!ends.stem.empty() && simple.starts_with(ends.stem) && as_count(simple.substr(ends.stem.size()))) return true;
    }
    return false;
  });
}

class LayoutFinder {
 public:
  LayoutFinder(const TableSample& sample, Import& import)
      : sample_(sample), import_(import), options_(import.options()) {
    layout_.skipped_lines = sample.lines_above;
    layout_.ends = {0, 1};
  }

  TableLayout find() && {
    if (options_.columns.size() == 1 || options_.columns.size() > 3) refuse("--columns takes SOURCE,TARGET[,LENGTH]");
    const bool known = find_named_header();
    if (!known) find_unnamed_header();
    layout_.keys = property_keys(layout_.header, layout_.ends.kind == EndColumns::Kind::neo4j);
    choose_ends(known);
    choose_length();
    choose_direction();
    describe();
    return std::move(layout_);
  }

 private:
  Records records_from(size_t first) const {
    return Records(sample_.records).subspan(std::min(first, sample_.records.size()));
  }
  Records data() const { return records_from(layout_.first_record); }

  void start_after(size_t record) {
    layout_.first_record = record + 1;
    layout_.skipped_lines = sample_.records[record].last_line;
  }

  bool is_named_header(const Header& cells, Records below) {
    std::vector<std::string> wanted = options_.columns;
    std::erase_if(wanted, [](const std::string& column) { return as_count(column).has_value(); });
    const std::optional<EndColumns> ends = find_end_columns(cells);
    if (!wanted.empty()) {
      if (!std::all_of(wanted.begin(), wanted.end(), [&](const auto& name) { return find_column(cells, name); }))
        return false;
    } else if (!ends) {
      return false;
    } else if (!(ends->is_certain && ends->stem.empty() && !has_number(cells)) &&
               ends->kind != EndColumns::Kind::neo4j) {
      const bool names_length = std::any_of(cells.begin(), cells.end(), is_length_key);
      if (!names_length && (below.empty() || has_number(cells) || names_vertices(cells, *ends, below))) return false;
    }
    layout_.header = cells;
    if (ends) layout_.ends = *ends;
    return true;
  }

  // Rows above a header are titles only if they are narrower than it, or it is beyond doubt.
  bool find_named_header() {
    for (size_t i = 0; i < std::min(kMostTitleRows, sample_.records.size()); ++i) {
      const Header& cells = sample_.records[i].cells;
      const std::optional<EndColumns> ends = find_end_columns(cells);
      const bool may_follow = i == 0 || sample_.records[i - 1].before_gap || !options_.columns.empty() ||
                              sample_.records[i - 1].cells.size() != cells.size() ||
                              (ends && ends->is_certain && cells.size() > 2 && !has_number(cells) &&
                               !names_vertices(cells, *ends, records_from(i + 1)));
      if (!may_follow || !is_named_header(cells, records_from(i + 1))) continue;
      start_after(i);
      return true;
    }
    // SNAP and NumPy put the header in the last comment.
    Row row;
    for (const char delimiter : {sample_.delimiter, '\t', kBlanks, ','}) {
      if (sample_.comments.empty() || sample_.records.empty() || !row.split(sample_.comments.back(), delimiter))
        continue;
      layout_.header_is_comment = row.size() == sample_.records[0].cells.size() && is_named_header(row.copy(), data());
      if (layout_.header_is_comment) return true;
    }
    return false;
  }

  // A title is set off by an empty row, or is the only row without delimiters. A header has words over numbers.
  void find_unnamed_header() {
    const auto& records = sample_.records;
    for (size_t i = 0; i + 1 < std::min(kMostTitleRows, records.size()); ++i) {
      const auto unlike = [&](const TableSample::Record& other) {
        return other.cells.size() != records[i].cells.size() ||
               (!NumberReader::could_read(records[i][0]) && holds_numbers(records_from(i + 1), 0));
      };
      const bool is_lone = sample_.delimiter != kBlanks && records[i].cells.size() == 1;
      const bool is_words = !NumberReader::could_read(records[i][0]) &&
                            !names_vertices({std::string(records[i][0]), ""}, {0, 1}, records_from(i + 1));
      if (!is_words || !(is_lone || (records[i].before_gap && unlike(records[i + 1])))) break;
      start_after(i);
    }
    if (data().size() < 2 || data()[0].cells.size() < 2) return;
    const Header& cells = data()[0].cells;
    const Records below = data().subspan(1);
    bool over_numbers = false;
    for (size_t column = 0; column < cells.size(); ++column)
      over_numbers |= !cells[column].empty() && holds_numbers(below, column);
    const bool names_weight = !options_.weight.empty() && find_column(cells, options_.weight);
    if (names_weight || (over_numbers && !has_number(cells) && !names_vertices(cells, {0, 1}, below))) {
      layout_.header = cells;
      start_after(layout_.first_record);
    }
  }

  size_t column_for(const std::string& wanted) const {
    size_t width = layout_.header.size();
    for (const TableSample::Record& record : data()) width = std::max(width, record.cells.size());
    if (const std::optional<uint64_t> number = as_count(wanted); number && *number >= 1 && *number <= width)
      return *number - 1;
    if (const std::optional<size_t> found = find_column(layout_.header, wanted)) return *found;
    const Header& first = layout_.header.empty() && !data().empty() ? data()[0].cells : layout_.header;
    refuse("--columns names {}, and the table has {} columns: {}", quote(wanted), width, quote_list(first));
  }

  void choose_ends(bool known) {
    EndColumns& ends = layout_.ends;
    if (!options_.columns.empty()) {
      const size_t source = column_for(options_.columns[0]);
      const size_t target = column_for(options_.columns[1]);
      if (source == target) refuse("--columns names one column for both ends");
      if (ends.source != source || ends.target != target) ends = {source, target};
    } else if (!ends.rivals.empty()) {
      refuse("the ends of an edge could be {} or {}; choose with --columns SOURCE,TARGET",
             quote_list({layout_.header[ends.source], layout_.header[ends.target]}), quote_list(ends.rivals));
    } else if (!known && !layout_.header.empty()) {
      require_plausible_ends();
    }
    if (options_.tree == TreeColumns::none || (ends.kind == EndColumns::Kind::parent_child && options_.columns.empty()))
      return;
    if (options_.tree == TreeColumns::child_parent) std::swap(ends.source, ends.target);
    ends.kind = EndColumns::Kind::parent_child;
  }

  // Under a header of unknown names, the first two columns are the ends unless something speaks against it.
  void require_plausible_ends() const {
    const Header& header = layout_.header;
    const auto is_no_end = [&](const std::string& name) {
      return name.empty() || is_length_key(name) || name == options_.weight;
    };
    if (is_no_end(header[0]) || is_no_end(header[1]) || (header.size() > 3 && simplified(header[0]) == "id")) {
      refuse("which of the columns {} hold an edge's ends? Name them with --columns SOURCE,TARGET", quote_list(header));
    }
  }

  void choose_length() {
    std::vector<std::string> keys = layout_.keys;
    for (size_t column = keys.size(); !data().empty() && column < data()[0].cells.size(); ++column)
      keys.push_back(layout_.key(column));
    for (const size_t end : {layout_.ends.source, layout_.ends.target}) {
      if (end < keys.size()) keys[end].clear();
    }
    if (options_.columns.size() == 3) {
      layout_.length = column_for(options_.columns[2]);
    } else if (!layout_.header.empty() || !options_.weight.empty()) {
      layout_.length = import_.choose_length(keys);
    } else if (options_.columns.empty() && !options_.unweighted && third_is_length()) {
      layout_.length = 2;
    }
  }

  // Without a header the third column is the length, unless it is text throughout.
  bool third_is_length() const {
    const auto is_text = [](const TableSample::Record& record) {
      return !record[2].empty() && !NumberReader::could_read(record[2]);
    };
    return data().size() < 2 || !std::all_of(data().begin(), data().end(), is_text);
  }

  void choose_direction() {
    const std::optional<size_t> column = find_column(layout_.header, "type");
    const auto names_direction = [&](const TableSample::Record& record) {
      const std::string value = ascii_lower(record[*column]);
      return value == "directed" || value == "undirected";
    };
    if (column && !data().empty() && names_direction(data()[0])) layout_.direction = column;
  }

  void describe() const {
    const auto name = [&](size_t column) {
      return column < layout_.header.size() ? quote(layout_.header[column]) : fmt::format("column {}", column + 1);
    };
    const bool is_tree = layout_.ends.kind == EndColumns::Kind::parent_child;
    const bool has_lengths =
        layout_.length && std::any_of(data().begin(), data().end(), [&](const TableSample::Record& record) {
          return !record[*layout_.length].empty() && !record[*layout_.length].starts_with('{');
        });
    const size_t titles = layout_.first_record - (layout_.header.empty() || layout_.header_is_comment ? 0 : 1);
    import_.note(
        fmt::format("read as a table split by {}, {}{}: {} is the {}, {} the {}{}", delimiter_name(sample_.delimiter),
                    layout_.header.empty() ? "with no header" : "with a header",
                    titles == 0 ? "" : fmt::format(", below {} title row{}", titles, titles == 1 ? "" : "s"),
                    name(layout_.ends.source), is_tree ? "parent" : "source", name(layout_.ends.target),
                    is_tree ? "child" : "target", has_lengths ? ", " + name(*layout_.length) + " the length" : ""));
  }

  const TableSample& sample_;
  Import& import_;
  const ReadOptions& options_;
  TableLayout layout_;
};

}  // namespace

TableLayout find_layout(const TableSample& sample, Import& import) { return LayoutFinder(sample, import).find(); }

}  // namespace furlong::formats
