#include "engine/stored/extra_indexes.h"

#include <array>

#include "engine/basics/unicode.h"
#include "engine/questions/farthest.h"
#include "engine/stored/keywords.h"

namespace furlong {
namespace detail {

std::span<const ExtraIndexTraits> extra_indexes() {
  static constexpr std::array kAll{ExtraIndexTraits{ExtraIndex::keywords, "keywords", true, make_keywords_part},
                                   ExtraIndexTraits{ExtraIndex::farthest, "farthest", false, make_farthest_part}};
  return kAll;
}

void add_extra_indexes(Parts& parts, std::span<const ExtraIndex> wanted, const Resources& resources) {
  for (const ExtraIndex kind : wanted) {
    const ExtraIndexTraits& traits = extra_indexes()[static_cast<size_t>(kind)];
    if (!parts.contains(traits.name)) parts.emplace(traits.name, traits.make(GraphData("", 0, parts), resources));
  }
}

}  // namespace detail

std::string_view to_string(ExtraIndex kind) { return detail::extra_indexes()[static_cast<size_t>(kind)].name; }

ExtraIndex extra_index_named(std::string_view name) {
  std::string known;
  for (const detail::ExtraIndexTraits& traits : detail::extra_indexes()) {
    if (traits.name == name) return traits.kind;
    known.append(known.empty() ? "" : ", ").append(traits.name);
  }
  throw Error(ErrorCode::bad_input, "there is no index " + detail::quote(name) + "; the choices are " + known);
}

}  // namespace furlong
