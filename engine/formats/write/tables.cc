#include <map>

#include "engine/formats/input/words.h"
#include "engine/formats/stated_directions.h"
#include "engine/formats/tables/rows.h"
#include "engine/formats/write/writer.h"

namespace furlong::formats {
namespace {

// In quotes if it holds one of `special`, or could pass for padding, a comment or a formula.
std::string cell(std::string_view text, std::string_view special) {
  const bool is_formula = looks_like_formula(text.substr(std::min(text.find_first_not_of('\''), text.size())));
  const bool is_plain = text.find_first_of(special) == std::string_view::npos && trim(text) == text &&
                        text.substr(0, 1).find_first_of("#%/{-=") == std::string_view::npos;
  if (text.empty() || (!is_formula && (is_plain || is_number(text)))) return std::string(text);
  std::string quoted = is_formula ? "\"'" : "\"";
  for (const char c : text) quoted.append(c == '"' ? 2 : 1, c);
  return quoted + '"';
}

// Calls `visit` for each edge, and then gives each vertex on none a row of its own.
void write_rows(Writer& out, std::string_view special,
                const std::function<void(const Edge&, const std::string&, const std::string&)>& visit,
                std::string_view lone_end) {
  std::vector<bool> on_edge(out.graph.info().vertices);
  bool has_carriage_return = false;
  const auto name = [&](Vertex v) {
    on_edge[v.index()] = true;
    const std::string text = out.graph.name(v);
    has_carriage_return |= text.find('\r') != std::string::npos;
    return cell(text, special);
  };
  out.for_each_edge([&](const Edge& edge) { visit(edge, name(edge.source), name(edge.target)); });
  out.for_each_vertex([&](Vertex v) {
    if (!on_edge[v.index()]) out.print("{}{}\n", name(v), lone_end);
  });
  if (has_carriage_return) out.note("a carriage return in a name reads back as a line feed");
}

}  // namespace

void write_edge_list(Writer& out) {
  out.drops(Writer::kVertexProperties | Writer::kEdgeProperties | Writer::kRoots);
  if (out.graph.info().directed) out.print("# Directed graph\n");
  write_rows(
      out, " \t\n\r\f\v\",;|(<*",
      [&](const Edge& edge, const std::string& source, const std::string& target) {
        out.print("{}\t{}\t{}\n", source, target, edge.length.to_string());
      },
      "");
}

void write_csv(Writer& out) {
  constexpr std::string_view kSpecial = "\t\n\r\",;|";
  out.drops(Writer::kVertexProperties | Writer::kRoots);
  const std::vector<std::string> keys = out.graph.edge_keys();
  const auto written_key = out.edge_key_avoiding({"source", "target", "weight", "type"});
  const bool directed = out.graph.info().directed;
  // Without a type, such a property would be read back as the direction.
  const bool has_type = directed || std::ranges::any_of(keys, StatedDirections::is_stated_by);
  std::map<std::string, size_t> column;
  out.print("source,target,weight{}", has_type ? ",type" : "");
  for (const std::string& key : keys) {
    column.emplace(key, column.size());
    out.print(",{}", cell(written_key(key), kSpecial));
  }
  out.print("\n");
  write_rows(
      out, kSpecial,
      [&](const Edge& edge, const std::string& source, const std::string& target) {
        std::vector<std::string> values(keys.size());
        for (const Property& property : out.graph.properties(edge))
          values[column.at(property.key)] = cell(property.value, kSpecial);
        out.print("{},{},{}{}{}{}\n", source, target, edge.length.to_string(),
                  directed   ? ",Directed"
                  : has_type ? ",Undirected"
                             : "",
                  keys.empty() ? "" : ",", fmt::join(values, ","));
      },
      std::string(2 + (has_type ? 1 : 0) + keys.size(), ','));
}

}  // namespace furlong::formats
