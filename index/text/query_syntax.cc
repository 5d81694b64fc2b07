#include "index/text/query_syntax.h"

#include <utility>

#include "furlong/error.h"
#include "index/text/words.h"

namespace furlong::index {
namespace {

// Keyboards and editors put in other quotes and spaces than the plain ones.
std::string with_plain_signs(std::string_view text) {
  std::string plain(text);
  for (const auto& [sign, ascii] : {std::pair<std::string_view, char>("\u201c", '"'),
                                    {"\u201d", '"'},
                                    {"\u201e", '"'},
                                    {"\u00ab", '"'},
                                    {"\u00bb", '"'},
                                    {"\u00a0", ' '},
                                    {"\u3000", ' '}}) {
    std::string replaced;
    size_t done = 0;
    for (size_t at = plain.find(sign); at != std::string::npos; at = plain.find(sign, done = at + sign.size()))
      replaced.append(plain, done, at - done).push_back(ascii);
    plain = replaced.append(plain, done);
  }
  for (char& c : plain) c = static_cast<unsigned char>(c) < ' ' ? ' ' : c;
  return plain;
}

std::string_view take_until(std::string_view& rest, const char* stops) {
  const std::string_view taken = rest.substr(0, rest.find_first_of(stops));
  rest.remove_prefix(taken.size());
  return taken;
}

}  // namespace

ParsedQuery parse_full_query(std::string_view text, const std::function<bool(std::string_view)>& is_field) {
  constexpr size_t kMostTokens = 1024;
  const std::string plain = with_plain_signs(text);
  ParsedQuery query;
  size_t tokens = 0;
  bool follows_or = false;
  for (std::string_view rest = plain; rest.find_first_not_of(' ') != std::string_view::npos;) {
    rest.remove_prefix(rest.find_first_not_of(' '));
    const bool is_excluded = rest.starts_with('-');
    rest.remove_prefix(is_excluded ? 1 : 0);
    std::string_view words = take_until(rest, " \"");
    if (words == "OR" && !is_excluded && !query.wanted.empty()) {
      follows_or = true;
      continue;
    }
    QueryTerm term;
    for (size_t colon = words.rfind(':'); colon != std::string_view::npos && colon > 0;
         colon = words.rfind(':', colon - 1)) {
      if (!is_field(words.substr(0, colon))) continue;
      term.field = words.substr(0, colon);
      words.remove_prefix(colon + 1);
      break;
    }
    if (words.empty() && rest.starts_with('"')) {
      rest.remove_prefix(1);
      words = take_until(rest, "\"");
      rest.remove_prefix(rest.empty() ? 0 : 1);
      if (rest.starts_with('*')) term.ends_in_prefix = true;
    }
    const bool is_starred = term.ends_in_prefix;
    for_each_token(words, [&](const Word& word) {
      if (++tokens > kMostTokens) throw Error(ErrorCode::limit, "a query can have at most 1024 words");
      term.tokens.emplace_back(word.folded);
      term.ends_in_prefix = is_starred || words.substr(word.end).starts_with('*');
    });
    if (term.tokens.empty()) continue;
    const bool is_alternative = std::exchange(follows_or, false);
    if (is_excluded) {
      query.excluded.push_back(std::move(term));
      continue;
    }
    if (!is_alternative) query.clauses.emplace_back();
    query.clauses.back().push_back(query.wanted.size());
    query.wanted.push_back(std::move(term));
  }
  return query;
}

}  // namespace furlong::index
