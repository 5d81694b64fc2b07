#include "engine/core/graph_data.h"

#include <fmt/core.h>

#include "engine/core/suggestions.h"
#include "engine/core/unicode.h"
#include "index/distance/index_kind.h"
#include "storage/records.h"

namespace furlong::detail {
namespace {

const storage::ColumnSource& part_or_nothing(const Parts& parts, std::string_view name) {
  static const storage::ColumnSet nothing;
  const auto found = parts.find(name);
  return found == parts.end() ? nothing : *found->second;
}

std::optional<index::ForestView> open_forest(const storage::ColumnSource& columns) {
  if (index::stored_index_kind(columns) != index::IndexKind::forest) return std::nullopt;
  return index::ForestView(columns);
}

}  // namespace

GraphData::GraphData(std::string name, uint64_t generation, Parts all_parts)
    : parts(std::move(all_parts)),
      edges(part_or_nothing(parts, kStructurePart)),
      names(structure(), edges.vertices()),
      vertex_properties(part_or_nothing(parts, kPropertiesPart), "vertex"),
      edge_properties(part_or_nothing(parts, kPropertiesPart), "edge"),
      distances(index::open_distance_index(structure())),
      forest_view(open_forest(structure())),
      scale{static_cast<int>(structure().value("graph.exponent")), structure().value("graph.rounded") != 0},
      info(describe(std::move(name), generation)) {}

GraphInfo GraphData::describe(std::string name, uint64_t generation) const {
  const index::IndexKind kind = index::stored_index_kind(structure());
  GraphInfo about;
  about.name = std::move(name);
  about.generation = generation;
  about.vertices = edges.vertices();
  about.edges = edges.edges();
  about.directed = edges.directed();
  about.components = static_cast<size_t>(structure().value("graph.components"));
  about.rooted = structure().value("graph.rooted") != 0;
  about.graph_class = static_cast<GraphClass>(index::traits_of(kind).graph_class);
  about.index = index::traits_of(kind).name;
  about.index_bytes = index::index_bytes(structure());
  for (const auto& part : parts) about.stored_bytes += part.second->bytes();
  about.step = scale.distance(1);
  about.rounded = scale.rounded;
  about.format_version = storage::kFormatVersion;
  if (scale.rounded) {
    about.notes.push_back(fmt::format(
        "lengths have more digits than 64 bits can sum, and are rounded to multiples of 1e{}", scale.exponent));
  }
  if (kind == index::IndexKind::simple_paths) {
    about.notes.emplace_back(
        "the graph has a negative cycle, so distances are those of simple paths, and each source takes linear time");
  }
  if (kind == index::IndexKind::core_search) {
    about.notes.emplace_back(
        "labels would pass the memory limit or their own size limit, so each distance takes a search of the core; "
        "a larger --memory-limit may help");
  }
  return about;
}

uint32_t GraphData::refuse_foreign_vertex() {
  throw Error(ErrorCode::bad_input, "the Vertex is unset, or belongs to another graph");
}

VertexId GraphData::find(std::string_view name) const {
  if (const VertexId v = names.find(name); v != kNone) return v;
  const std::vector<VertexId> candidates = vertex_properties.aliased(name);
  if (candidates.size() < 2) return candidates.empty() ? kNone : candidates[0];
  constexpr size_t kMostShown = 20;
  std::string list;
  for (size_t i = 0; i < std::min(candidates.size(), kMostShown); ++i)
    list += (i == 0 ? "" : ", ") + quote(names.name(candidates[i]));
  throw Error(ErrorCode::ambiguous,
              fmt::format("{} is the label of {} vertices; name one of {}{}", quote(name), candidates.size(), list,
                          candidates.size() > kMostShown ? ", ..." : ""));
}

Error GraphData::unknown(std::string_view name) const {
  constexpr size_t kMostScanned = 2'000'000;
  const std::vector<std::string> keys = vertex_properties.keys();
  const bool has_aliases = std::any_of(keys.begin(), keys.end(), is_alias_key);
  Suggestions suggestions(name);
  for (VertexId v = 0; v < std::min(info.vertices, kMostScanned); ++v) {
    suggestions.consider(names.name(v));
    if (!has_aliases) continue;
    for (const Property& property : vertex_properties.of(v)) {
      if (is_alias_key(property.key)) suggestions.consider(property.value);
    }
  }
  std::string hint = suggestions.question();
  if (hint.empty() && info.vertices > 0) hint = fmt::format("; its names look like {}", quote(names.name(0)));
  return {ErrorCode::not_found, fmt::format("graph {} has no vertex {}{}", quote(info.name), quote(name), hint)};
}

const index::ForestView& GraphData::forest(std::string_view question) const {
  if (!forest_view) {
    throw Error(ErrorCode::unsupported, fmt::format("{} needs a forest, and graph {} is {}", question, quote(info.name),
                                                    to_string(info.graph_class)));
  }
  return *forest_view;
}

}  // namespace furlong::detail
