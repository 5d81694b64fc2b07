#pragma once

#include <string>
#include <unordered_map>
#include <vector>

#include "engine/formats/import.h"
#include "engine/formats/input/text_input.h"

namespace furlong::formats {

// Reads Newick trees into one forest. A node's name depends on all other labels, so nothing is imported before the end.
class NewickParser {
 public:
  explicit NewickParser(TextInput& input) : input_(input) {}

  // Skips blanks and comments, and returns the next character without consuming it.
  int skip();

  // A quoted label, or the text up to one of `stops`, trimmed.
  std::string read_label(std::string_view stops);

  // Reads one tree with its semicolon. Labels of tips are looked up in `translation`.
  void read_tree(const std::unordered_map<std::string, std::string>& translation = {});

  // Gives the root of the last tree a property.
  void describe_last_tree(std::string key, std::string value);

  void add_to(Import& import) &&;

 private:
  static constexpr uint32_t kNoParent = UINT32_MAX;

  struct Node {
    std::string label;
    uint32_t parent = kNoParent;
    bool is_tip = true;
    bool label_is_name = false;  // though it looks like a support value
    Distance length;             // no path stands for none
  };

  uint32_t add_node(uint32_t parent);
  void read_label_and_length(uint32_t node, const std::unordered_map<std::string, std::string>& translation);
  void annotate(uint32_t node);
  void annotate(uint32_t node, std::string_view comment);

  TextInput& input_;
  std::vector<Node> nodes_;  // in preorder
  std::vector<std::pair<uint32_t, Property>> properties_;
  std::vector<std::string> comments_;  // skipped, and not yet given to a node
  uint32_t last_root_ = 0;
};

// A bootstrap value or a posterior, or several between slashes.
bool is_support_value(std::string_view label);

}  // namespace furlong::formats
