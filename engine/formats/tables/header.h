#pragma once

#include <optional>
#include <string>
#include <vector>

// What the names in a table's header mean.
namespace furlong::formats {

using Header = std::vector<std::string>;

struct EndColumns {
  enum class Kind { plain, parent_child, neo4j };

  size_t source = 0;
  size_t target = 0;
  Kind kind = Kind::plain;
  bool is_certain = false;               // no table would have vertices with these names
  std::string stem = {};                 // of a numbered pair, such as "bus"
  std::vector<std::string> rivals = {};  // another pair that fits as well
};

// The columns that hold an edge's two ends, in any order and letter case.
std::optional<EndColumns> find_end_columns(const Header& header);

// By exact name, else ignoring case, spaces and punctuation.
std::optional<size_t> find_column(const Header& header, std::string_view name);

// The column that names the vertices of a table of vertices.
std::optional<size_t> find_id_column(const Header& header);

// A key for each column: its name without a Neo4j type, or "columnN" if that is empty or taken.
std::vector<std::string> property_keys(const Header& header, bool is_neo4j);

// In lower case, with letters and digits only.
std::string simplified(std::string_view name);

}  // namespace furlong::formats
