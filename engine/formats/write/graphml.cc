#include <map>

#include "engine/basics/xml_text.h"
#include "engine/formats/input/words.h"
#include "engine/formats/write/writer.h"

namespace furlong::formats {
namespace {}  // namespace

void write_graphml(Writer& out) {
  const Graph& graph = out.graph;
  out.drops(Writer::kRoots);
  const auto edge_key = out.edge_key_avoiding({"weight"});
  out.print(
      "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<graphml xmlns=\"http://graphml.graphdrawing.org/xmlns\">\n"
      "  <key id=\"weight\" for=\"edge\" attr.name=\"weight\" attr.type=\"double\"/>\n");
  using Ids = std::map<std::string, std::string>;
  const auto declare = [&](const std::vector<std::string>& keys, std::string_view domain) {
    Ids ids;
    for (const std::string& key : keys) {
      const std::string id = fmt::format("{}{}", domain[0], ids.size());
      out.print("  <key id=\"{}\" for=\"{}\" attr.name=\"{}\" attr.type=\"string\"/>\n", ids[key] = id, domain,
                detail::xml_escaped(domain == "edge" ? edge_key(key) : key));
    }
    return ids;
  };
  const Ids node_ids = declare(graph.vertex_keys(), "node");
  const Ids edge_ids = declare(graph.edge_keys(), "edge");
  const auto write_data = [&](const std::vector<Property>& properties, const Ids& ids) {
    for (const Property& property : properties)
      out.print("<data key=\"{}\">{}</data>", ids.at(property.key), detail::xml_escaped(property.value));
  };
  out.print("  <graph edgedefault=\"{}\">\n", graph.info().directed ? "directed" : "undirected");
  out.for_each_vertex([&](Vertex v) {
    out.print("    <node id=\"{}\">", detail::xml_escaped(graph.name(v)));
    write_data(graph.properties(v), node_ids);
    out.print("</node>\n");
  });
  out.for_each_edge([&](const Edge& edge) {
    out.print(R"(    <edge source="{}" target="{}"><data key="weight">{}</data>)",
              detail::xml_escaped(graph.name(edge.source)), detail::xml_escaped(graph.name(edge.target)),
              edge.length.to_string());
    write_data(graph.properties(edge), edge_ids);
    out.print("</edge>\n");
  });
  out.print("  </graph>\n</graphml>\n");
}

}  // namespace furlong::formats
