#include "engine/stored/elements.h"

#include <fmt/core.h>

#include <charconv>
#include <tuple>

#include "engine/basics/unicode.h"
#include "furlong/error.h"

namespace furlong::detail {
namespace {

constexpr size_t kMostScannedChildren = 16;

void require_tag(std::string_view tag) {
  if (std::any_of(tag.begin(), tag.end(), [](char c) { return c == '/' || c == '['; }))
    throw Error(ErrorCode::bad_input, quote(tag) + " cannot be a tag");
}

}  // namespace

VertexId ElementTable::add(VertexId parent, uint32_t tag, uint32_t position) {
  if (size() == index::kMaxVertices)
    throw Error(ErrorCode::limit, fmt::format("a graph can have at most {} vertices", index::kMaxVertices));
  open_.push_back({static_cast<VertexId>(size()), {}});
  tags_.push_back(tag);
  positions_.push_back(position);
  parents_.push_back(parent);
  return open_.back().element;
}

VertexId ElementTable::add_root(std::string_view document, std::string_view tag) {
  require_tag(tag);
  const uint32_t tag_number = tag_names_.add(tag);
  const std::string name = fmt::format("{}{}/{}", document, document.empty() ? "" : ":", tag);
  if (root_names_.add(name) != roots_.size())
    throw Error(ErrorCode::bad_input, "two documents are named " + quote(name));
  open_.clear();
  roots_.push_back(add(kNone, tag_number, static_cast<uint32_t>(roots_.size())));
  return roots_.back();
}

VertexId ElementTable::add_child(VertexId parent, std::string_view tag) {
  require_tag(tag);
  const auto above =
      std::find_if(open_.rbegin(), open_.rend(), [&](const Open& open) { return open.element <= parent; });
  if (above == open_.rend() || above->element != parent)
    throw Error(ErrorCode::bad_input, "elements must be added in document order");
  const uint32_t tag_number = tag_names_.add(tag);
  open_.erase(above.base(), open_.end());
  return add(parent, tag_number, ++open_.back().children_by_tag[tag_number]);
}

index::EdgeList ElementTable::tree() const {
  index::EdgeList list{size(), false, {}};
  for (VertexId v = 0; v < size(); ++v) {
    if (parents_[v] != kNone) list.edges.push_back({parents_[v], v, 1});
  }
  return list;
}

void ElementTable::store(storage::ColumnSet& columns) && {
  index::Array<uint32_t> children(size());
  for (const VertexId parent : parents_) {
    if (parent != kNone) ++children[parent];
  }
  index::Array<VertexId> crowded;
  for (VertexId v = 0; v < size(); ++v) {
    if (parents_[v] != kNone && children[parents_[v]] > kMostScannedChildren) crowded.push_back(v);
  }
  std::stable_sort(crowded.begin(), crowded.end(), [&](VertexId a, VertexId b) {
    return std::tie(parents_[a], tags_[a]) < std::tie(parents_[b], tags_[b]);
  });
  columns.add("elements.crowded", std::move(crowded));
  columns.add("elements.roots", std::move(roots_));
  storage::add_packed(columns, "elements.tags", tags_);
  storage::add_packed(columns, "elements.positions", positions_);
  std::move(tag_names_).store(columns, "elements.tag_names");
  std::move(root_names_).store(columns, "elements.root_names");
}

ElementView::ElementView(const storage::ColumnSource& columns, const index::ForestView& tree)
    : tree_(tree),
      tag_names_(columns, "elements.tag_names"),
      root_names_(columns, "elements.root_names"),
      roots_(columns.column<VertexId>("elements.roots")),
      tags_(columns, "elements.tags"),
      positions_(columns, "elements.positions"),
      crowded_(columns.column<VertexId>("elements.crowded")) {}

std::string ElementView::name(VertexId v) const {
  std::vector<VertexId> steps;
  for (; tree_.parent(v) != kNone; v = tree_.parent(v)) steps.push_back(v);
  std::string path = root_names_.name(static_cast<VertexId>(positions_[v]));
  for (size_t i = steps.size(); i-- > 0;)
    path.append(1, '/')
        .append(tag(steps[i]))
        .append(1, '[')
        .append(std::to_string(positions_[steps[i]]))
        .append(1, ']');
  return path;
}

VertexId ElementView::child(VertexId parent, int64_t tag, int64_t position) const {
  VertexId v = parent + 1;
  for (size_t seen = 0; seen < kMostScannedChildren && v <= tree_.last_descendant(parent);
       ++seen, v = tree_.last_descendant(v) + 1) {
    if (tags_[v] == tag && positions_[v] == position) return v;
  }
  const auto key = [&](size_t i) {
    return std::tuple(tree_.parent(crowded_[i]), tags_[crowded_[i]], positions_[crowded_[i]]);
  };
  const std::tuple wanted(parent, tag, position);
  const size_t at = storage::partition_point(crowded_.size(), [&](size_t i) { return key(i) < wanted; });
  return at < crowded_.size() && key(at) == wanted ? crowded_[at] : kNone;
}

// A document's name may hold slashes and brackets too, so each slash is tried as the end of the root's name.
std::pair<VertexId, bool> ElementView::follow(std::string_view path) const {
  constexpr size_t kLongestRootName = 8192;
  VertexId v = kNone;
  for (size_t end = 0; v == kNone && end < std::min(path.size(), kLongestRootName);) {
    end = std::min(path.find('/', end + 1), path.size());
    if (const VertexId number = root_names_.find(path.substr(0, end)); number != kNone) {
      v = roots_[number];
      path.remove_prefix(end);
    }
  }
  while (v != kNone && !path.empty()) {
    const std::string_view step = path.substr(1, path.find('/', 1) - 1);
    const size_t bracket = step.find('[');
    if (bracket == std::string_view::npos || !step.ends_with(']') || step[bracket + 1] == '0') break;
    int64_t position = 0;
    if (std::from_chars(&step[bracket + 1], &step.back(), position).ptr != &step.back()) break;
    const VertexId next = child(v, tag_names_.find(step.substr(0, bracket)), position);
    if (next == kNone) break;
    v = next;
    path.remove_prefix(step.size() + 1);
  }
  return {v, v != kNone && path.empty()};
}

}  // namespace furlong::detail
