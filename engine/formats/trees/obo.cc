// An ontology's [Term] stanzas, with an arc from each term to those that it "is_a".
#include <set>

#include "engine/formats/format.h"
#include "engine/formats/input/words.h"

namespace furlong::formats {
namespace {

bool is_obo(const Sample& sample) {
  std::string_view text = sample.text;
  if (trim(text).starts_with("format-version:")) return true;
  for (std::string_view line; !(line = take_content_line(text, "!#")).empty();) {
    if (line == "[Term]" || line == "[Typedef]") return true;
    if (!take_word(line).ends_with(':')) return false;
  }
  return false;
}

// Without its escapes, its "{modifiers}" and its "! comment".
std::string obo_value(std::string_view text) {
  std::string value;
  size_t modifiers = std::string::npos;
  for (size_t at = 0; at < text.size() && !(text[at] == '!' && (at == 0 || is_blank(text[at - 1]))); ++at) {
    if (text[at] == '{' && value.ends_with(' ') && modifiers == std::string::npos) modifiers = value.size();
    if (text[at] != '\\' || at + 1 == text.size()) {
      value += text[at];
    } else {
      const char c = text[++at];
      value += c == 'n' ? '\n' : c == 't' ? '\t' : c == 'W' ? ' ' : c;
    }
  }
  const bool has_modifiers = trim(value).ends_with('}') && value.find('=', modifiers) != std::string::npos;
  return std::string(trim(std::string_view(value).substr(0, has_modifiers ? modifiers : value.size())));
}

class OboReader {
 public:
  OboReader(TextInput& input, Import& import) : input_(input), import_(import) {}

  void read() && {
    import_.set_direction(Direction::directed);
    for (std::string_view line; input_.next_line(line);) {
      line = trim(line);
      if (line.starts_with('[')) {
        end_stanza();
        term_line_ = line.starts_with("[Term]") ? input_.line() : 0;
      } else if (term_line_ != 0 && !line.empty() && line[0] != '!') {
        read_tag(line);
      }
    }
    end_stanza();
    if (!relations_.empty())
      import_.note("only is_a makes arcs; left out are the relationships " +
                   quote_list({relations_.begin(), relations_.end()}));
  }

 private:
  void read_tag(std::string_view line) {
    const size_t colon = line.find(':');
    if (colon == std::string_view::npos) refuse("expected a tag and ':', not {}", quote(line));
    const std::string_view tag = line.substr(0, colon);
    if (!is_one_of(tag, "id is_a relationship name namespace is_obsolete")) return;
    const std::string value = obo_value(line.substr(colon + 1));
    std::string_view words = value;
    if (tag == "id") {
      id_ = value;
    } else if (tag == "is_a") {
      if (value.empty()) refuse("is_a names no term");
      parents_.emplace_back(take_word(words));
    } else if (tag == "relationship") {
      relations_.emplace(take_word(words));
    } else {
      properties_.push_back({std::string(tag), value});
    }
  }

  void end_stanza() {
    if (term_line_ == 0) return;
    if (id_.empty()) {
      input_.blame(term_line_);
      refuse("the term has no id");
    }
    const size_t v = import_.add_vertex(std::exchange(id_, {}));
    import_.set_vertex_properties(v, std::exchange(properties_, {}));
    for (const std::string& parent : std::exchange(parents_, {}))
      import_.add_edge(v, import_.add_vertex(parent), std::nullopt);
  }

  TextInput& input_;
  Import& import_;
  size_t term_line_ = 0;  // 0 outside a term
  std::string id_;
  std::vector<std::string> parents_;
  std::vector<Property> properties_;
  std::set<std::string> relations_;
};

void read_obo(TextInput& input, Import& import) { OboReader(input, import).read(); }

}  // namespace

extern const Format kObo{"obo", " .obo ", is_obo, read_obo};

}  // namespace furlong::formats
