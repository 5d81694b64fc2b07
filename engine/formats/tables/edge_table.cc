// Every table with an edge in each row: plain edge lists, SNAP, CSV, TSV and parent-child tables.
#include <array>
#include <utility>

#include "engine/formats/format.h"
#include "engine/formats/input/words.h"
#include "engine/formats/tables/layout.h"
#include "engine/formats/tables/numbers.h"
#include "engine/formats/tables/parent_links.h"
#include "engine/formats/tables/python_dict.h"

namespace furlong::formats {
namespace {

class EdgeTableReader {
 public:
  EdgeTableReader(TextInput& input, Import& import, char delimiter)
      : input_(input),
        import_(import),
        sample_(input.sample(), delimiter),
        layout_(find_layout(sample_, import)),
        numbers_(import.options().decimal_mark, sample_.delimiter),
        parents_(import.options().tree != TreeColumns::none) {
    for (size_t i = layout_.first_record; layout_.length && i < sample_.records.size(); ++i) {
      numbers_.learn_from(sample_.records[i][*layout_.length]);
    }
    for (const std::string& comment : sample_.comments) read_comment(comment);
    if (layout_.ends.kind == EndColumns::Kind::neo4j) start_neo4j();
  }

  void read() {
    for (std::string_view line; input_.line() < layout_.skipped_lines && input_.next_line(line);) {
    }
    RowReader reader(input_, sample_.delimiter);
    const bool tabs_are_blanks = sample_.delimiter == '\t' && !names_have_spaces();
    std::string retyped;
    for (Row row; reader.next(row); ++rows_) {
      // A row typed into a file of tabs.
      if (tabs_are_blanks && row.width() == 1 && row[0].find(' ') != std::string_view::npos) {
        retyped = row[0];
        if (!row.split(retyped, kBlanks)) refuse("a quote is opened and never closed");
      }
      check_width(row);
      is_tree() ? read_child(row) : read_edge(row);
    }
    if (claimed_edges_ > rows_ && claimed_edges_ != 2 * rows_) {
      refuse("a comment above the table claims {} edges, and the file ends after {}; is it cut off?", claimed_edges_,
             rows_);
    }
    refuse_if_first_row_counts();
    if (lone_vertices_ > 0) import_.note(fmt::format("{} rows name only one vertex, and add no edge", lone_vertices_));
    if (const size_t line = is_tree() ? parents_.add_roots_to(import_) : 0; line != 0) {
      input_.blame(line);
      refuse("this child is its own ancestor, so the table is no tree");
    }
  }

 private:
  bool is_tree() const { return layout_.ends.kind == EndColumns::Kind::parent_child; }

  bool names_have_spaces() const {
    return std::any_of(sample_.records.begin() + static_cast<ptrdiff_t>(layout_.first_record), sample_.records.end(),
                       [&](const TableSample::Record& record) {
                         const auto has_space = [&](size_t column) {
                           return record[column].find(' ') != std::string_view::npos;
                         };
                         return record.width > 1 && (has_space(layout_.ends.source) || has_space(layout_.ends.target));
                       });
  }

  // SNAP's and KONECT's.
  void read_comment(const std::string& comment) {
    const std::string text = ascii_lower(comment);
    if ((text.starts_with("directed") || text.starts_with("asym ")) && !is_tree())
      import_.set_direction(Direction::directed);
    if (const size_t at = text.find("edges:"); text.starts_with("nodes:") && at != std::string::npos) {
      std::string_view rest = std::string_view(text).substr(at + 6);
      claimed_edges_ = as_count(take_word(rest)).value_or(0);
    }
  }

  void start_neo4j() {
    import_.set_direction(Direction::directed);
    for (size_t end = 0; end < 2; ++end) {
      const std::string& name = layout_.header[end == 0 ? layout_.ends.source : layout_.ends.target];
      if (const size_t open = name.find('('); open != std::string::npos)
        id_spaces_[end] = name.substr(open + 1, name.size() - open - 2);
    }
  }

  // In Neo4j's files an identifier may stand for one vertex in each space. The later one gets its space in front.
  size_t vertex(std::string_view name, size_t end) {
    const size_t v = import_.graph().add_vertex(name);
    if (id_spaces_[0] == id_spaces_[1]) return v;
    space_of_.resize(import_.graph().vertex_count(), end != 0);
    if (space_of_[v] == (end != 0)) return v;
    const std::string qualified = fmt::format("{}:{}", id_spaces_[end], name);
    if (!std::exchange(has_qualified_, true)) {
      import_.note(fmt::format("an identifier in both ID spaces names two vertices, as in {} and {}", quote(name),
                               quote(qualified)));
    }
    const size_t other = import_.graph().add_vertex(qualified);
    space_of_.resize(import_.graph().vertex_count(), end != 0);
    return other;
  }

  void check_width(const Row& row) {
    if (!layout_.header.empty() && !layout_.header_is_comment && row.size() > layout_.header.size() &&
        sample_.records[layout_.first_record - 1].width < row.size()) {
      refuse("the row has {} cells, and the header {}; does a cell with {} in it lack quotes?", row.size(),
             layout_.header.size(), delimiter_name(sample_.delimiter));
    }
    if (rows_ > 1 && row.width() < least_width_ && input_.last_line_had_no_end() && !is_tree() &&
        (row.width() < 2 || row.width() <= layout_.length.value_or(0))) {
      refuse("the last row has {} of {} cells and no line end; is the file cut off?", row.width(), least_width_);
    }
    if (rows_ > 0 && row.size() != 3) all_later_rows_have_three_ = false;
    least_width_ = std::min(least_width_, row.width());
  }

  // Such a file is an edge list only if its first row is an edge, and nothing in it can tell.
  void refuse_if_first_row_counts() {
    if (!layout_.header.empty() || rows_ < 3 || !all_later_rows_have_three_ || !import_.options().format.empty())
      return;
    const TableSample::Record& first = sample_.records[layout_.first_record];
    if (first.cells.size() != 2 || !as_count(first[0]) || as_count(first[1]) != rows_ - 1) return;
    input_.blame(first.last_line);
    refuse("this row may count the vertices and edges; put '#' before it, or give --format edges if it is an edge");
  }

  void collect_properties(const Row& row) {
    properties_.clear();
    for (size_t column = 0; column < row.size(); ++column) {
      const bool is_taken = column == layout_.ends.source || column == layout_.ends.target ||
                            column == layout_.length || column == layout_.direction;
      if (!is_taken && !row[column].empty()) properties_.push_back({layout_.key(column), std::string(row[column])});
    }
  }

  std::optional<Distance> length(const Row& row) {
    if (!layout_.length || row[*layout_.length].empty()) return std::nullopt;
    return numbers_.read(row[*layout_.length]);
  }

  void read_edge(const Row& row) {
    const std::string_view source = row[layout_.ends.source];
    const std::string_view target = row[layout_.ends.target];
    if (source.empty() || target.empty()) {
      if (row.size() > 1 && (source.empty() == target.empty() || length(row)))
        refuse("the row has no {}", source.empty() ? "source" : "target");
      if (source.empty() && target.empty()) refuse("the row has no source and no target");
      import_.graph().add_vertex(source.empty() ? target : source);
      ++lone_vertices_;
      return;
    }
    if (layout_.direction) set_direction(row[*layout_.direction]);
    const bool has_dict = sample_.delimiter == kBlanks && row[2].starts_with('{');
    has_dict ? properties_.clear() : collect_properties(row);
    if (!has_dict && properties_.empty() && id_spaces_[0] == id_spaces_[1])
      return import_.queue_edge(source, target, length(row));
    const size_t from = vertex(source, 0);
    const size_t to = vertex(target, 1);
    if (has_dict) read_python_dict(row[2], properties_);
    has_dict ? import_.add_edge_with_properties(from, to, properties_)
             : import_.add_edge(from, to, length(row), properties_);
  }

  void set_direction(std::string_view cell) {
    const std::string value = ascii_lower(cell);
    if (value != "directed" && value != "undirected" && value != "mutual") {
      refuse("the type {} is neither Directed nor Undirected", quote(cell));
    }
    import_.set_direction(value == "directed" ? Direction::directed : Direction::undirected);
  }

  // The row describes the child, so its other cells are the child's properties.
  void read_child(const Row& row) {
    const std::string_view parent = row[layout_.ends.source];
    const std::string_view child = row[layout_.ends.target];
    const bool is_root = parent.empty() || parent == child || parent == "NULL" || parent == "\\N";
    if (child.empty() && row.size() > 1) refuse("the row has no child");
    const size_t above = is_root ? 0 : import_.graph().add_vertex(parent);
    if (child.empty()) return;
    const size_t below = import_.graph().add_vertex(child);
    collect_properties(row);
    import_.set_vertex_properties(below, properties_);
    if (is_root) return;
    parents_.add(above, below, child, input_.line());
    import_.add_edge(above, below, length(row));
  }

  TextInput& input_;
  Import& import_;
  TableSample sample_;
  TableLayout layout_;
  NumberReader numbers_;
  ParentLinks parents_;
  std::vector<Property> properties_;
  std::array<std::string, 2> id_spaces_;
  std::vector<bool> space_of_;
  bool has_qualified_ = false;
  uint64_t claimed_edges_ = 0;
  uint64_t rows_ = 0;
  uint64_t lone_vertices_ = 0;
  size_t least_width_ = SIZE_MAX;
  bool all_later_rows_have_three_ = true;
};

void read_any_table(TextInput& input, Import& import) { EdgeTableReader(input, import, 0).read(); }
void read_tabbed_table(TextInput& input, Import& import) { EdgeTableReader(input, import, '\t').read(); }

}  // namespace

extern const Format kEdgeList{"edges", "", nullptr, read_any_table, true};
extern const Format kSnap{"snap", "", nullptr, read_any_table, true};
extern const Format kCsv{"csv", "", nullptr, read_any_table, true};
extern const Format kTsv{"tsv", "", nullptr, read_tabbed_table, true};

}  // namespace furlong::formats
