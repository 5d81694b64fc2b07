// The TREES blocks of a NEXUS file. Every other command is skipped.
#include "engine/formats/format.h"
#include "engine/formats/input/words.h"
#include "engine/formats/trees/newick_parser.h"

namespace furlong::formats {
namespace {

bool is_nexus(const Sample& sample) { return ascii_lower(trim(sample.text).substr(0, 6)) == "#nexus"; }

class NexusReader {
 public:
  explicit NexusReader(TextInput& input) : input_(input), parser_(input) {}

  void read(Import& import) && {
    if (ascii_lower(word()) != "#nexus") refuse("a NEXUS file starts with #NEXUS");
    bool in_trees = false;
    size_t trees = 0;
    while (parser_.skip() != TextInput::kEnd) {
      const std::string command = ascii_lower(word());
      if (in_trees && (command == "tree" || command == "utree")) {
        read_tree();
        ++trees;
        continue;
      }
      if (in_trees && command == "translate") read_translation();
      if (command == "begin" || command == "end" || command == "endblock") {
        in_trees = ascii_lower(word()) == "trees";
        translation_.clear();
      }
      skip_command();
    }
    if (trees == 0) refuse("there is no tree in a TREES block");
    std::move(parser_).add_to(import);
  }

 private:
  std::string word() {
    parser_.skip();
    return parser_.read_label(" \t\n,;=[");
  }

  void skip_command() {
    while (parser_.skip() != ';') {
      if (input_.peek() == TextInput::kEnd) refuse("the last command has no ';'; is the file cut off?");
      if (input_.peek() == ',' || input_.peek() == '=') {
        input_.get();
      } else {
        word();
      }
    }
    input_.get();
  }

  void read_translation() {
    while (parser_.skip() != ';') {
      const std::string token = word();
      const std::string taxon = word();
      if (token.empty() || taxon.empty()) refuse("TRANSLATE takes pairs of a token and a taxon, between commas");
      translation_[token] = taxon;
      if (parser_.skip() == ',') input_.get();
    }
  }

  void read_tree() {
    if (parser_.skip() == '*') input_.get();
    std::string name = word();
    if (parser_.skip() != '=') refuse("expected '=' after the tree's name");
    input_.get();
    parser_.read_tree(translation_);
    parser_.describe_last_tree("tree", std::move(name));
  }

  TextInput& input_;
  NewickParser parser_;
  std::unordered_map<std::string, std::string> translation_;
};

void read_nexus(TextInput& input, Import& import) { NexusReader(input).read(import); }

}  // namespace

extern const Format kNexus{"nexus", " .nex .nexus .nxs ", is_nexus, read_nexus};

}  // namespace furlong::formats
