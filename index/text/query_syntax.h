#pragma once

#include <functional>
#include <string>
#include <string_view>
#include <vector>

namespace furlong::index {

// A word, or a phrase.
struct QueryTerm {
  std::vector<std::string> tokens;
  bool ends_in_prefix = false;
  std::string field;  // it must lie inside an element, attribute or property of this name, unless that is empty
};

struct ParsedQuery {
  std::vector<QueryTerm> wanted;
  std::vector<std::vector<size_t>> clauses;  // each needs one of its wanted terms
  std::vector<QueryTerm> excluded;
};

// Any text is a query. What looks like a field's name but is none starts a phrase, as in 12:30. Throws Error only for
// too many words.
ParsedQuery parse_full_query(std::string_view text, const std::function<bool(std::string_view)>& is_field);

}  // namespace furlong::index
