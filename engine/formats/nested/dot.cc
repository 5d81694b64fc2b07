// Graphviz's language, by Graphviz's own parser, which holds the whole graph in memory.
#include <graphviz/cgraph.h>

#include <exception>
#include <memory>
#include <mutex>

#include "engine/formats/format.h"
#include "engine/formats/input/words.h"

namespace furlong::formats {
namespace {

bool is_dot(const Sample& sample) {
  std::string_view text = trim(sample.text);
  while (text.starts_with("/*") || text.starts_with("//") || text.starts_with('#')) {
    const size_t end = text.starts_with("/*") ? text.find("*/") : text.find('\n');
    if (end == std::string_view::npos) return false;
    text = trim(text.substr(end + (text[end] == '*' ? 2 : 1)));
  }
  const size_t brace = text.find('{');
  const std::string head = ascii_lower(text.substr(0, std::min({brace, text.find('"'), size_t{200}})));
  std::string_view words = head;
  std::string_view keyword = take_word(words);
  if (keyword == "strict") keyword = take_word(words);
  take_word(words);
  return brace != std::string_view::npos && (keyword == "graph" || keyword == "digraph") && trim(words).empty();
}

// cgraph keeps its scanner and its messages in globals.
struct Parse {
  static inline std::mutex mutex;
  static inline std::string complaints;

  TextInput& input;
  std::string_view block;
  std::exception_ptr failure;

  // cgraph takes a name that starts with '%' for one of its own, so that character travels as an escape.
  static int supply(void* self, char* buffer, int size) {
    Parse& parse = *static_cast<Parse*>(self);
    int count = 0;
    try {
      if (parse.block.empty() && !parse.failure) parse.block = parse.input.next_block();
      for (; !parse.block.empty() && count + 2 <= size; parse.block.remove_prefix(1)) {
        if (parse.block[0] == '%' || parse.block[0] == kEscape) buffer[count++] = kEscape;
        buffer[count++] = parse.block[0];
      }
    } catch (...) {
      parse.failure = std::current_exception();
    }
    return count;
  }

  static int complain(char* message) {
    if (complaints.size() < 4096) complaints += message;
    return 0;
  }

  static constexpr char kEscape = '\1';
};

std::string text_of(std::string_view stored) {
  std::string text;
  for (size_t at = 0; at < stored.size(); ++at) {
    if (at + 1 < stored.size() && (stored[at] == Parse::kEscape || stored.substr(at).starts_with("\\\\"))) ++at;
    text += stored[at];
  }
  return text;
}

// The first complaint, such as "Error: syntax error in line 3 near 'x'".
[[noreturn]] void refuse_for_complaint(TextInput& input) {
  std::string_view all = Parse::complaints;
  std::string cause(take_line(all));
  cause.erase(0, cause.find(": ") == std::string::npos ? 0 : cause.find(": ") + 2);
  if (const size_t at = cause.find(" in line "); at != std::string::npos) {
    const size_t end = std::min(cause.find_first_not_of("0123456789", at + 9), cause.size());
    input.blame(as_count(std::string_view(cause).substr(at + 9, end - at - 9)).value_or(0));
    cause.erase(at, end - at + (cause.substr(end).starts_with(" of input") ? 9 : 0));
  }
  std::erase_if(cause, [](char c) { return static_cast<unsigned char>(c) < ' '; });
  refuse("{}", cause.substr(0, detail::valid_utf8_prefix(std::string_view(cause).substr(0, 200))));
}

std::vector<Property> attributes(Agraph_t* graph, int kind, void* object) {
  std::vector<Property> properties;
  for (Agsym_t* key = agnxtattr(graph, kind, nullptr); key != nullptr; key = agnxtattr(graph, kind, key)) {
    const std::string_view value = agxget(object, key);
    if (!value.empty() && value != "\\N") properties.push_back({text_of(key->name), text_of(value)});
  }
  return properties;
}

void import_graph(Agraph_t* graph, Import& import) {
  import.set_direction(agisdirected(graph) != 0 ? Direction::directed : Direction::undirected);
  const auto vertex = [&](Agnode_t* node) { return import.graph().add_vertex(text_of(agnameof(node))); };
  std::vector<Agedge_t*> edges;
  for (Agnode_t* node = agfstnode(graph); node != nullptr; node = agnxtnode(graph, node)) {
    import.set_vertex_properties(vertex(node), attributes(graph, AGNODE, node));
    for (Agedge_t* edge = agfstout(graph, node); edge != nullptr; edge = agnxtout(graph, edge)) edges.push_back(edge);
  }
  std::sort(edges.begin(), edges.end(), [](Agedge_t* a, Agedge_t* b) { return AGSEQ(a) < AGSEQ(b); });
  for (Agedge_t* edge : edges) {
    std::vector<Property> properties = attributes(graph, AGEDGE, edge);
    try {
      import.add_edge_with_properties(vertex(agtail(edge)), vertex(aghead(edge)), properties);
    } catch (const Error& error) {
      // cgraph does not remember lines.
      throw Error(error.code(), fmt::format("the edge from {} to {}: {}", quote(text_of(agnameof(agtail(edge)))),
                                            quote(text_of(agnameof(aghead(edge)))), error.what()));
    }
  }
}

void read_dot(TextInput& input, Import& import) {
  using Owned = std::unique_ptr<Agraph_t, decltype(&agclose)>;
  const std::lock_guard guard(Parse::mutex);
  Parse parse{input, {}, {}};
  Agiodisc_t source{Parse::supply, AgIoDisc.putstr, AgIoDisc.flush};
  Agdisc_t discipline{&AgMemDisc, &AgIdDisc, &source};
  Parse::complaints.clear();
  const agusererrf before = agseterrf(Parse::complain);
  agreadline(1);
  const Owned graph(agread(&parse, &discipline), &agclose);
  // Reading to the end also leaves the scanner empty for the next file.
  size_t more_graphs = 0;
  while (graph && Owned(agread(&parse, &discipline), &agclose)) ++more_graphs;
  agseterrf(before);
  agreseterrors();

  if (parse.failure) std::rethrow_exception(parse.failure);
  if (!Parse::complaints.empty()) refuse_for_complaint(input);
  input.blame(0);
  if (!graph || more_graphs > 0) refuse("the file holds {} graphs, and should hold one", more_graphs + (graph ? 1 : 0));
  import_graph(graph.get(), import);
}

}  // namespace

extern const Format kDot{"dot", " .dot .gv ", is_dot, read_dot};

}  // namespace furlong::formats
