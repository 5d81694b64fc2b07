// NetworkX's node-link JSON: {"directed": ..., "nodes": [{"id": ...}], "links": [{"source": ..., "target": ...}]}.
#include "engine/formats/format.h"
#include "engine/formats/input/words.h"
#include "engine/formats/json/json_document.h"
#include "engine/formats/nested/declared_vertices.h"

namespace furlong::formats {
namespace {

bool is_node_link(const Sample& sample) {
  const std::string_view text = trim(sample.text);
  return text.starts_with('{') && trim(text.substr(1)).starts_with('"');
}

std::vector<Property> members_of(Json item, std::string_view section, TextInput& input) {
  input.blame(item.line());
  if (!item.is_object()) refuse("each of the {} must be an object", section);
  std::vector<Property> properties;
  for (const Json member : item) {
    if (!member.is_null()) properties.push_back({std::string(member.key()), member.text()});
  }
  return properties;
}

void read_node_link(TextInput& input, Import& import) {
  const JsonDocument document(input);
  if (document.values().count() != 1) refuse("the file should hold one JSON value");
  DeclaredVertices vertices(input, import);
  bool has_list = false;
  for (const Json list : *document.values().begin()) {
    const std::string section = ascii_lower(list.key());
    if (section == "directed" && (ascii_lower(list.text()) == "true" || list.text() == "1"))
      import.graph().set_direction(Direction::directed);
    if (section == "adjacency") refuse("this is adjacency JSON; save the graph with node_link_data");
    if (section != "nodes" && section != "links" && section != "edges") continue;
    if (!list.is_list()) refuse("the {} must be a list of objects", section);
    has_list = true;
    for (const Json item : list) {
      std::vector<Property> properties = members_of(item, section, input);
      if (section == "nodes") {
        // Without an id, links name a node by its position, as in D3.
        const size_t v = vertices.declare(take_property(properties, "id").value_or(std::to_string(vertices.count())));
        import.set_vertex_properties(v, properties);
        continue;
      }
      const std::optional<std::string> source = take_property(properties, "source");
      const std::optional<std::string> target = take_property(properties, "target");
      if (!source || !target) refuse("the link has no {}", source ? "target" : "source");
      const size_t from = vertices.use(*source);
      import.add_edge_with_properties(from, vertices.use(*target), properties);
    }
  }
  if (!has_list) refuse("this JSON has no list of \"nodes\", \"links\" or \"edges\", so it is no node-link graph");
  if (vertices.count() > 0) vertices.finish();
}

}  // namespace

extern const Format kNodeLink{"json", " .json ", is_node_link, read_node_link};

}  // namespace furlong::formats
