#include "engine/formats/format.h"
#include "engine/formats/input/words.h"
#include "engine/formats/trees/newick_parser.h"

namespace furlong::formats {
namespace {

// A table whose names are in parentheses goes on, after the first pair closes, in ways that a tree cannot.
bool is_newick(const Sample& sample) {
  size_t depth = 0;
  bool opened = false;
  for (size_t at = 0; at < sample.text.size(); ++at) {
    const char c = sample.text[at];
    if (c == '[' || (c == '\'' && opened)) {
      at = sample.text.find(c == '[' ? ']' : c, at + 1);
      if (at == std::string_view::npos) break;
    } else if (!opened && c != '(') {
      if (!is_blank(c)) return false;
    } else if (opened && depth == 0 && (c == ';' || c == ',' || c == '(')) {
      return c == ';' && !trim(sample.text.substr(at + 1, 64)).starts_with(';');
    } else {
      opened = true;
      depth += c == '(' ? 1 : 0;
      depth -= c == ')' && depth > 0 ? 1 : 0;
    }
  }
  return opened;
}

void read_newick(TextInput& input, Import& import) {
  NewickParser parser(input);
  while (parser.skip() != TextInput::kEnd) parser.read_tree();
  std::move(parser).add_to(import);
}

}  // namespace

extern const Format kNewick{"newick", " .nwk .newick .nhx .tre .treefile ", is_newick, read_newick};

}  // namespace furlong::formats
