// Graphviz's language.
#include "engine/formats/format.h"
#include "engine/formats/input/words.h"
#include "engine/formats/nested/dot_parser.h"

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

// An empty value is none.
std::vector<Property> properties_of(const DotGraph::Attributes& attributes) {
  std::vector<Property> properties;
  for (const auto& [key, value] : attributes) {
    if (!value.empty()) properties.push_back({key, value});
  }
  return properties;
}

void import_dot(const DotGraph& graph, TextInput& input, Import& import) {
  import.set_direction(graph.directed ? Direction::directed : Direction::undirected);
  input.blame(0);
  std::vector<size_t> vertices;
  for (const DotGraph::Node& node : graph.nodes) {
    vertices.push_back(import.graph().add_vertex(node.name));
    import.set_vertex_properties(vertices.back(), properties_of(*node.attributes));
  }
  for (const DotGraph::Edge& edge : graph.edges) {
    input.blame(edge.line);
    std::vector<Property> properties = properties_of(*edge.attributes);
    import.add_edge_with_properties(vertices[edge.tail], vertices[edge.head], properties);
  }
}

void read_dot(TextInput& input, Import& import) {
  DotScanner tokens(input);
  const DotGraph graph = parse_dot_graph(tokens, input);
  size_t graphs = 1;
  for (; tokens.kind() != DotScanner::Kind::end; ++graphs) parse_dot_graph(tokens, input);
  if (graphs > 1) refuse("the file holds {} graphs, and should hold one", graphs);
  import_dot(graph, input, import);
}

}  // namespace

extern const Format kDot{"dot", " .dot .gv ", is_dot, read_dot};

}  // namespace furlong::formats
