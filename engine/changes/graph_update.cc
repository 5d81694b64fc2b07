#include "engine/changes/draft.h"
#include "engine/changes/update.h"
#include "furlong/builder.h"

namespace furlong {

using Kind = detail::Change::Kind;

GraphUpdate::GraphUpdate() = default;
GraphUpdate::GraphUpdate(GraphUpdate&&) noexcept = default;
GraphUpdate& GraphUpdate::operator=(GraphUpdate&&) noexcept = default;
GraphUpdate::~GraphUpdate() = default;

size_t GraphUpdate::size() const { return changes_.size(); }

GraphUpdate& GraphUpdate::set_origin(std::string origin) {
  origin_ = std::move(origin);
  return *this;
}

GraphUpdate& GraphUpdate::add(detail::Change change) {
  change.origin = origin_;
  changes_.push_back(std::move(change));
  return *this;
}

GraphUpdate& GraphUpdate::add_vertex(std::string_view name) { return add({Kind::add_vertex, std::string(name)}); }
GraphUpdate& GraphUpdate::remove_vertex(std::string_view name) { return add({Kind::remove_vertex, std::string(name)}); }

GraphUpdate& GraphUpdate::add_edge(std::string_view source, std::string_view target, Distance length) {
  return add({Kind::add_edge, std::string(source), std::string(target), length});
}

GraphUpdate& GraphUpdate::remove_edge(std::string_view source, std::string_view target) {
  return add({Kind::remove_edge, std::string(source), std::string(target)});
}

GraphUpdate& GraphUpdate::set_length(std::string_view source, std::string_view target, Distance length) {
  return add({Kind::set_length, std::string(source), std::string(target), length});
}

GraphUpdate& GraphUpdate::set_edge_property(std::string_view source, std::string_view target, std::string_view key,
                                            std::optional<std::string_view> value) {
  return add({Kind::edge_property,
              std::string(source),
              std::string(target),
              {},
              std::string(key),
              std::optional<std::string>(value)});
}

GraphUpdate& GraphUpdate::set_vertex_property(std::string_view name, std::string_view key,
                                              std::optional<std::string_view> value) {
  return add({Kind::vertex_property, std::string(name), {}, {}, std::string(key), std::optional<std::string>(value)});
}

GraphUpdate& GraphUpdate::put_documents(GraphBuilder&& documents) {
  if (documents.draft().elements.size() == 0) throw Error(ErrorCode::bad_input, "the builder holds no XML document");
  add({Kind::put_documents});
  changes_.back().documents = std::move(documents.draft_);
  return *this;
}

GraphUpdate& GraphUpdate::remove_document(std::string_view name) {
  return add({Kind::remove_document, std::string(name)});
}

}  // namespace furlong
