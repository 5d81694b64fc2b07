#include "engine/formats/trees/newick_parser.h"

#include <utility>

#include "engine/formats/input/words.h"
#include "engine/formats/limits.h"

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

bool is_generated_name(std::string_view label) { return label.starts_with('@') && as_count(label.substr(1)); }

}  // namespace

bool is_support_value(std::string_view label) {
  if (label.empty()) return false;
  while (!label.empty()) {
    if (!is_number(take_item(label, '/'))) return false;
  }
  return true;
}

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
    if (is_support_value(comment)) properties_.push_back({node, {"support", std::string(comment)}});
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
      nodes_[node].label_is_name = true;
    } else {
      properties_.push_back({node, {std::string(key), std::string(value)}});
    }
  }
}

void NewickParser::annotate(uint32_t node) {
  for (const std::string& comment : comments_) annotate(node, comment);
  comments_.clear();
}

uint32_t NewickParser::add_node(uint32_t parent) {
  if (nodes_.size() == kMaxCount)
    throw Error(ErrorCode::limit, fmt::format("a graph can have at most {} vertices", kMaxCount));
  if (parent != kNoParent) nodes_[parent].is_tip = false;
  nodes_.emplace_back().parent = parent;
  return static_cast<uint32_t>(nodes_.size() - 1);
}

void NewickParser::read_label_and_length(uint32_t node,
                                         const std::unordered_map<std::string, std::string>& translation) {
  skip();
  nodes_[node].label = read_label(kPunctuation);
  if (const auto found = translation.find(nodes_[node].label); found != translation.end() && nodes_[node].is_tip) {
    nodes_[node].label = found->second;
  }
  if (skip() == ':') {
    input_.get();
    skip();
    if (const std::string length = read_label(kPunctuation); !length.empty())
      nodes_[node].length = Distance::parse(length);
    skip();
  }
  annotate(node);
}

void NewickParser::read_tree(const std::unordered_map<std::string, std::string>& translation) {
  skip();
  comments_.clear();
  uint32_t node = last_root_ = add_node(kNoParent);
  for (bool at_start = true;;) {
    while (at_start && skip() == '(') {
      input_.get();
      annotate(node);
      node = add_node(node);
    }
    read_label_and_length(node, translation);
    const uint32_t parent = nodes_[node].parent;
    const int c = input_.get();
    const bool ends = c == ';' || c == TextInput::kEnd;
    if (ends && parent == kNoParent) return;
    if (ends) refuse("the tree ends with a '(' still open{}", c == ';' ? "" : "; is the file cut off?");
    if (c != ',' && c != ')') refuse("expected ',', ')' or ';', not {}", quote(std::string(1, static_cast<char>(c))));
    if (parent == kNoParent) refuse("this '{}' is outside all parentheses", static_cast<char>(c));
    at_start = c == ',';
    node = at_start ? add_node(parent) : parent;
  }
}

void NewickParser::describe_last_tree(std::string key, std::string value) {
  properties_.push_back({last_root_, {std::move(key), std::move(value)}});
}

void NewickParser::add_to(Import& import) && {
  const auto is_support = [](const Node& node) {
    return !node.is_tip && !node.label_is_name && is_support_value(node.label);
  };
  // A builder of its own tells labels apart just as the graph will.
  GraphBuilder labels;
  std::vector<uint32_t> label_of(nodes_.size(), kNoParent);
  std::vector<uint32_t> uses(nodes_.size());
  for (size_t i = 0; i < nodes_.size(); ++i) {
    if (nodes_[i].label.empty() || is_support(nodes_[i])) continue;
    label_of[i] = static_cast<uint32_t>(labels.add_vertex(nodes_[i].label));
    ++uses[label_of[i]];
  }
  GraphBuilder& graph = import.graph();
  for (size_t i = 0; i < nodes_.size(); ++i) {
    const Node& node = nodes_[i];
    const bool is_named = label_of[i] != kNoParent && uses[label_of[i]] == 1 && !is_generated_name(node.label);
    graph.add_vertex(is_named ? node.label : "@" + std::to_string(i));
    if (!is_named && !node.label.empty())
      graph.set_vertex_property(i, is_support(node) ? "support" : "label", node.label);
    // GTDB labels a clade "SUPPORT:TAXON".
    if (const size_t colon = node.label.find(':');
        !node.is_tip && colon != std::string::npos && is_support_value(std::string_view(node.label).substr(0, colon))) {
      graph.set_vertex_property(i, "support", node.label.substr(0, colon));
      graph.set_vertex_property(i, "name", node.label.substr(colon + 1));
    }
    if (node.parent == kNoParent) {
      import.add_root(i);
    } else {
      import.add_edge(node.parent, i, node.length.reachable() ? std::optional(node.length) : std::nullopt);
    }
  }
  for (const auto& [node, property] : properties_) graph.set_vertex_property(node, property.key, property.value);
}

}  // namespace furlong::formats
