#include "engine/formats/trees/newick_parser.h"

#include <map>
#include <set>
#include <utility>

#include "engine/formats/input/words.h"

namespace furlong::formats {
namespace {

constexpr std::string_view kPunctuation = "(),:;[";

// Cuts at `separator`, except within braces or double quotes.
std::string_view take_item(std::string_view& text, char separator) {
  size_t depth = 0;
  bool in_quotes = false;
  size_t end = 0;
  for (; end < text.size() && (text[end] != separator || depth > 0 || in_quotes); ++end) {
    in_quotes ^= text[end] == '"';
    depth += text[end] == '{' ? 1 : 0;
    depth -= text[end] == '}' && depth > 0 ? 1 : 0;
  }
  const std::string_view item = text.substr(0, end);
  text.remove_prefix(std::min(text.size(), end + 1));
  return item;
}

// Where a mark such as "#1", "$2" or "#H3" starts at the end of the text; else npos.
size_t mark_in(std::string_view text) {
  const size_t at = text.find_last_of("#$");
  if (at == std::string_view::npos) return at;
  const size_t digits = std::min(text.find_first_of("0123456789", at), text.size());
  const std::string_view kind = text.substr(at + 1, digits - at - 1);
  return as_count(text.substr(digits)) && (kind.empty() || is_one_of(kind, "H R LGT")) ? at : std::string_view::npos;
}

}  // namespace

int NewickParser::skip() {
  for (;;) {
    while (is_blank(input_.peek())) input_.get();
    if (input_.peek() != '[') return input_.peek();
    input_.get();
    const size_t opened = input_.line();
    std::string& comment = comments_.emplace_back();
    for (size_t depth = 1;;) {
      const int c = input_.get();
      if (c == TextInput::kEnd) refuse("the comment opened on line {} is never closed", opened);
      depth += c == '[' ? 1 : 0;
      if (c == ']' && --depth == 0) break;
      append_bounded(comment, c);
    }
  }
}

std::string NewickParser::read_label(std::string_view stops) {
  std::string label;
  if (const int mark = input_.peek(); mark == '\'' || mark == '"') {
    input_.get();
    const size_t opened = input_.line();
    for (int c = input_.get(); c != mark || input_.peek() == mark; c = input_.get()) {
      if (c == TextInput::kEnd) refuse("the quote opened on line {} is never closed", opened);
      append_bounded(label, c == mark ? input_.get() : c);
    }
    return label;
  }
  for (int c = input_.peek(); c != TextInput::kEnd && stops.find(static_cast<char>(c)) == std::string_view::npos;
       c = input_.peek()) {
    // Some programs wrap long lines anywhere.
    if (input_.get() != '\n') append_bounded(label, c);
  }
  return std::string(trim(label));
}

void NewickParser::annotate(uint32_t node, std::string_view comment) {
  const bool is_nhx = comment.starts_with("&&NHX");
  if (!comment.starts_with('&')) {
    if (is_support_value(comment)) nodes_.add_property(node, "support", std::string(comment));
    return;
  }
  comment.remove_prefix(is_nhx ? 5 : 1);
  while (!comment.empty()) {
    const std::string_view item = take_item(comment, is_nhx ? ':' : ',');
    const size_t equals = item.find('=');
    const std::string_view key = trim(item.substr(0, equals));
    if (equals == std::string_view::npos || key.empty()) continue;
    std::string_view value = trim(item.substr(equals + 1));
    if (value.size() >= 2 && value.front() == '"' && value.back() == '"') value = value.substr(1, value.size() - 2);
    if (is_nhx && key == "ND" && value == nodes_[node].label) {
      nodes_[node].is_support = false;
    } else {
      nodes_.add_property(node, std::string(key), std::string(value));
    }
  }
}

void NewickParser::annotate(uint32_t node) {
  for (const std::string& comment : comments_) annotate(node, comment);
  comments_.clear();
}

void NewickParser::read_label_and_length(uint32_t node) {
  const bool is_quoted = skip() == '\'' || input_.peek() == '"';
  std::string& label = nodes_[node].label = read_label(kPunctuation);
  if (is_quoted && (skip() == '#' || input_.peek() == '$')) nodes_.add_property(node, "mark", read_label(kPunctuation));
  const bool is_marked =
      mark_in(label) != std::string::npos && (!is_quoted || (mark_in(label) == 0 && !nodes_[node].is_tip));
  if (is_marked) marked_.push_back(node);
  nodes_[node].is_support = !nodes_[node].is_tip && import_.options().names.empty() && is_support_value(label);
  if (skip() == ':') {
    input_.get();
    skip();
    const std::string text = read_label(kPunctuation);
    const size_t mark = mark_in(text);
    if (mark != std::string::npos) nodes_.add_property(node, "mark", text.substr(mark));
    if (const std::string_view length = trim(std::string_view(text).substr(0, mark)); !length.empty())
      nodes_[node].length = Distance::parse(length);
    // A hybrid's edge may go on with its support and its probability.
    while (skip() == ':' && is_marked) {
      input_.get();
      read_label(kPunctuation);
    }
  }
  annotate(node);
}

// In extended Newick, nodes with one mark are one node. PAML's marks only class the branches, and stand apart from the
// name. Anything else, such as "lane#12", is a name.
void NewickParser::resolve_marks() {
  std::map<std::string, std::vector<uint32_t>> by_mark;
  for (const uint32_t node : std::exchange(marked_, {}))
    by_mark[nodes_[node].label.substr(mark_in(nodes_[node].label))].push_back(node);
  for (const auto& [mark, group] : by_mark) {
    const auto name_of = [&, length = mark.size()](uint32_t node) {
      return nodes_[node].label.substr(0, nodes_[node].label.size() - length);
    };
    std::set<std::string> names;
    uint32_t kept = group[0];
    bool has_bare_tip = false;
    for (const uint32_t node : group) {
      if (!name_of(node).empty()) names.insert(name_of(node));
      has_bare_tip |= nodes_[node].is_tip && name_of(node).empty();
      if (!nodes_[node].is_tip) kept = node;
    }
    if (group.size() > 1 && names.size() < 2 && mark[0] == '#' && (has_bare_tip || !is_digit(mark[1]))) {
      has_hybrids_ = true;
      for (const uint32_t node : group) nodes_[node].same_as = node == kept ? LabelledForest::kNone : kept;
      nodes_[kept].label = names.empty() ? mark : *names.begin();
      continue;
    }
    for (const uint32_t node : group) {
      const std::string name = name_of(node);
      if (!is_digit(mark[1]) || !(name.ends_with(' ') || (name.empty() && !nodes_[node].is_tip))) continue;
      nodes_[node].label = trim(name);
      nodes_[node].is_support =
          !nodes_[node].is_tip && import_.options().names.empty() && is_support_value(nodes_[node].label);
      nodes_.add_property(node, "mark", mark);
    }
  }
}

void NewickParser::read_tree(const Translation& translation, const Translation& fallback) {
  skip();
  comments_.clear();
  uint32_t node = last_root_ = nodes_.add_node(LabelledForest::kNone);
  for (bool at_start = true;;) {
    while (at_start && skip() == '(') {
      input_.get();
      annotate(node);
      node = nodes_.add_node(node);
    }
    read_label_and_length(node);
    const uint32_t parent = nodes_[node].parent;
    const int c = input_.get();
    const bool ends = c == ';' || c == TextInput::kEnd;
    if (ends && parent == LabelledForest::kNone) break;
    if (ends) refuse("the tree ends with a '(' still open{}", c == ';' ? "" : "; is the file cut off?");
    if (c != ',' && c != ')') refuse("expected ',', ')' or ';', not {}", quote(std::string(1, static_cast<char>(c))));
    if (parent == LabelledForest::kNone) refuse("this '{}' is outside all parentheses", static_cast<char>(c));
    at_start = c == ',';
    node = at_start ? nodes_.add_node(parent) : parent;
  }
  resolve_marks();
  for (size_t each = last_root_; each < nodes_.size() && translation.size() + fallback.size() > 0; ++each) {
    const Translation& names = translation.contains(nodes_[each].label) ? translation : fallback;
    if (const auto found = names.find(nodes_[each].label); found != names.end() && nodes_[each].is_tip)
      nodes_[each].label = found->second;
  }
}

void NewickParser::describe_last_tree(std::string key, std::string value) {
  nodes_.add_property(last_root_, std::move(key), std::move(value));
}

// Where tips are numbered, whole numbers on clades may be ids too.
void NewickParser::note_numbered_clades() {
  bool has_numbered_clade = false;
  bool has_named_tip = false;
  bool is_past_any_support = false;
  for (size_t i = 0; i < nodes_.size(); ++i) {
    const std::optional<uint64_t> number = as_count(nodes_[i].label);
    has_numbered_clade |= nodes_[i].is_support && number;
    is_past_any_support |= nodes_[i].is_support && number > 1000U;
    has_named_tip |= nodes_[i].is_tip && !number;
  }
  if (has_numbered_clade && (!has_named_tip || is_past_any_support))
    import_.note("the numbers on inner nodes are read as support values; --names label makes them names");
}

void NewickParser::finish() && {
  if (has_hybrids_)
    import_.note("this is extended Newick: nodes with the same mark are one, so the graph is a network");
  note_numbered_clades();
  std::move(nodes_).add_to(import_);
}

}  // namespace furlong::formats
