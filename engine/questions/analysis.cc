#include "engine/questions/analysis.h"

#include <fmt/core.h>

#include "engine/basics/unicode.h"
#include "index/decompose/k4.h"

namespace furlong::detail {

std::vector<Vertex> handles(const GraphData& graph, std::span<const VertexId> ids) {
  std::vector<Vertex> vertices(ids.size());
  std::transform(ids.begin(), ids.end(), vertices.begin(), [&](VertexId v) { return graph.vertex(v); });
  return vertices;
}

index::Elimination eliminate_completely(const GraphData& graph, const index::EdgeList& edges,
                                        std::string_view question) {
  if (graph.info.graph_class != GraphClass::general) return index::eliminate(edges);
  const auto [a, b, c, d] = index::corners_of(index::find_k4(edges).value());
  throw Error(ErrorCode::unsupported,
              fmt::format("{} needs treewidth 2, and graph {} has a subdivided K4 with the corners {}, {}, {} and {}",
                          question, quote(graph.info.name), quote(graph.name(a)), quote(graph.name(b)),
                          quote(graph.name(c)), quote(graph.name(d))));
}

std::vector<Distance> numbers_by_vertex(const GraphData& graph, std::string_view source) {
  std::vector<Distance> numbers(graph.info.vertices);
  if (source.find_first_not_of("0123456789.+-eE") == std::string_view::npos && source.find_first_of("0123456789") < 3) {
    std::fill(numbers.begin(), numbers.end(), Distance::parse(source));
    return numbers;
  }
  for (VertexId v = 0; v < numbers.size(); ++v) {
    const std::vector<Property> properties = graph.vertex_properties.of(v);
    const auto found = std::find_if(properties.begin(), properties.end(),
                                    [&](const Property& property) { return property.key == source; });
    if (found == properties.end())
      throw Error(ErrorCode::not_found,
                  fmt::format("vertex {} has no property {}", quote(graph.name(v)), quote(source)));
    try {
      numbers[v] = Distance::parse(found->value);
    } catch (const Error& error) {
      throw Error(error.code(),
                  fmt::format("property {} of vertex {}: {}", quote(source), quote(graph.name(v)), error.what()));
    }
  }
  return numbers;
}

void require_no_negative_length(const GraphData& graph, std::string_view question) {
  if (graph.has_negative_length) {
    throw Error(ErrorCode::unsupported, fmt::format("{} has no meaning with negative lengths, which graph {} has",
                                                    question, quote(graph.info.name)));
  }
}

}  // namespace furlong::detail
