#include "engine/changes/update.h"

#include <fmt/core.h>

#include <map>
#include <unordered_map>
#include <unordered_set>

#include "engine/basics/unicode.h"
#include "engine/changes/draft.h"
#include "engine/stored/extra_indexes.h"

namespace furlong::detail {
namespace {

using index::EdgeId;

// The changes as an overlay on the stored graph. New vertices and edges are numbered after the stored ones.
class Editor {
 public:
  explicit Editor(const GraphData& graph)
      : graph_(graph),
        vertex_properties_(graph.vertex_properties.load()),
        edge_properties_(graph.edge_properties.load()) {}

  void apply(const Change& change) {
    using Kind = Change::Kind;
    reshaped_ |= change.kind != Kind::vertex_property && change.kind != Kind::edge_property;
    if (graph_.elements && (reshaped_ || (change.kind == Kind::vertex_property && change.key == "tag"))) {
      throw Error(ErrorCode::unsupported,
                  "an XML graph's names follow from its shape and tags; change the document and build it again");
    }
    switch (change.kind) {
      case Kind::add_vertex: find_or_add(change.first); break;
      case Kind::remove_vertex: removed_vertices_.insert(existing(change.first)); break;
      case Kind::vertex_property: vertex_properties_.set(existing(change.first), change.key, change.value); break;
      case Kind::add_edge: add_edge(change); break;
      case Kind::remove_edge:
        for (const EdgeId e : edges_between(change)) removed_edges_.insert(e);
        break;
      case Kind::set_length:
        for (const EdgeId e : edges_between(change)) new_lengths_[e] = change.length;
        break;
      case Kind::edge_property:
        for (const EdgeId e : edges_between(change)) edge_properties_.set(e, change.key, change.value);
        break;
    }
  }

  Parts finish(const Resources& resources) && {
    if (reshaped_) return std::move(*this).to_draft().build(resources);
    Parts parts = graph_.parts;
    parts.erase(std::string(kPropertiesPart));
    if (Part properties = make_properties_part(std::move(vertex_properties_), std::move(edge_properties_))) {
      parts.emplace(kPropertiesPart, std::move(properties));
    }
    for (const ExtraIndexTraits& extra : extra_indexes()) {
      if (extra.reads_properties) parts.erase(std::string(extra.name));
    }
    add_extra_indexes(parts, graph_.info.extra_indexes, resources);
    return parts;
  }

 private:
  struct NewEdge {
    VertexId source;
    VertexId target;
    Distance length;
  };

  VertexId find(const std::string& name) const {
    const VertexId added = new_names_.find(name);
    const VertexId v = added != kNone ? by_new_name_[added] : graph_.find(name);
    return removed_vertices_.contains(v) ? kNone : v;
  }

  VertexId existing(const std::string& name) const {
    const VertexId v = find(name);
    if (v != kNone) return v;
    if (new_names_.find(name) == kNone && graph_.find(name) == kNone) throw graph_.unknown(name);
    throw Error(ErrorCode::not_found, fmt::format("vertex {} was removed by an earlier change", quote(name)));
  }

  VertexId find_or_add(const std::string& name) {
    if (const VertexId v = find(name); v != kNone) return v;
    const VertexId added = new_names_.add(name);
    by_new_name_.resize(new_names_.size());
    by_new_name_[added] = static_cast<VertexId>(graph_.info.vertices + new_vertices_.size());
    new_vertices_.push_back(name);
    return by_new_name_[added];
  }

  std::pair<VertexId, VertexId> ends(VertexId source, VertexId target) const {
    return graph_.info.directed || source <= target ? std::pair(source, target) : std::pair(target, source);
  }

  void add_edge(const Change& change) {
    const VertexId source = find_or_add(change.first);
    const VertexId target = find_or_add(change.second);
    by_ends_.emplace(ends(source, target), graph_.info.edges + new_edges_.size());
    new_edges_.push_back({source, target, change.length});
  }

  // A stored vertex's edges are filed once, when first asked for, so many changes at one hub stay cheap.
  std::vector<EdgeId> edges_between(const Change& change) {
    const auto wanted = ends(existing(change.first), existing(change.second));
    if (wanted.first < graph_.info.vertices && filed_.insert(wanted.first).second) {
      for (const index::Incidence& edge : graph_.edges.incidences(wanted.first)) {
        const auto key = edge.is_incoming() ? ends(edge.neighbor, wanted.first) : ends(wanted.first, edge.neighbor);
        if (key.first == wanted.first) by_ends_.emplace(key, edge.edge());
      }
    }
    std::vector<EdgeId> found;
    for (auto [entry, end] = by_ends_.equal_range(wanted); entry != end; ++entry) {
      if (!removed_edges_.contains(entry->second)) found.push_back(entry->second);
    }
    if (found.empty()) {
      throw Error(ErrorCode::not_found,
                  fmt::format("there is no edge {} {} {} {}", graph_.info.directed ? "from" : "between",
                              quote(change.first), graph_.info.directed ? "to" : "and", quote(change.second)));
    }
    return found;
  }

  NewEdge edge(EdgeId e) const {
    if (e >= graph_.info.edges) return new_edges_[e - graph_.info.edges];
    const index::Edge stored = graph_.edges.edge(e);
    return {stored.source, stored.target, graph_.scale.distance(stored.length)};
  }

  Draft to_draft() && {
    Draft draft;
    draft.directed = graph_.info.directed;
    draft.extras = graph_.info.extra_indexes;
    draft.index_limit = graph_.info.index_limit;
    draft.rounded = graph_.info.rounded;
    const size_t stored = graph_.info.vertices;
    std::vector<VertexId> vertex_after(stored + new_vertices_.size(), kNone);
    for (VertexId v = 0; v < vertex_after.size(); ++v) {
      if (removed_vertices_.contains(v)) continue;
      vertex_after[v] = draft.names.add(v < stored ? graph_.name(v) : new_vertices_[v - stored]);
    }
    std::vector<EdgeId> edge_after(graph_.info.edges + new_edges_.size(), kNone);
    for (EdgeId e = 0; e < edge_after.size(); ++e) {
      const auto [source, target, length] = edge(e);
      if (removed_edges_.contains(e) || vertex_after[source] == kNone || vertex_after[target] == kNone) continue;
      const auto changed = new_lengths_.find(e);
      edge_after[e] = draft.add_edge(vertex_after[source], vertex_after[target],
                                     changed == new_lengths_.end() ? length : changed->second);
    }
    for (const VertexId root : roots()) {
      if (vertex_after[root] != kNone) draft.roots.push_back(vertex_after[root]);
    }
    draft.vertex_properties = std::move(vertex_properties_);
    draft.vertex_properties.move_to([&](VertexId v) { return vertex_after[v]; });
    draft.edge_properties = std::move(edge_properties_);
    draft.edge_properties.move_to([&](EdgeId e) { return edge_after[e]; });
    return draft;
  }

  // A subtree that is cut off from a tree with given roots keeps its top as its root.
  std::vector<VertexId> roots() const {
    std::vector<VertexId> given = graph_.structure().column<VertexId>("graph.roots").to_vector();
    if (given.empty() || graph_.info.graph_class != GraphClass::forest) return given;
    const index::DistanceIndex& forest = *graph_.distances;  // its slots are preorder numbers
    std::vector<index::Slot> orphans;
    for (const EdgeId e : removed_edges_) {
      if (e < graph_.info.edges) orphans.push_back(std::max(forest.slot(edge(e).source), forest.slot(edge(e).target)));
    }
    for (const VertexId v : removed_vertices_) {
      if (v >= graph_.info.vertices) continue;
      for (const index::Incidence& edge : graph_.edges.incidences(v))
        orphans.push_back(std::max(forest.slot(v), forest.slot(edge.neighbor)));
    }
    std::sort(orphans.begin(), orphans.end());
    for (const index::Slot slot : orphans) given.push_back(forest.vertex(slot));
    return given;
  }

  const GraphData& graph_;
  PropertyTable vertex_properties_;
  PropertyTable edge_properties_;
  bool reshaped_ = false;
  NameTable new_names_;
  std::vector<VertexId> by_new_name_;
  std::vector<std::string> new_vertices_;
  std::vector<NewEdge> new_edges_;
  std::unordered_set<VertexId> removed_vertices_;
  std::unordered_set<EdgeId> removed_edges_;
  std::unordered_map<EdgeId, Distance> new_lengths_;
  std::multimap<std::pair<VertexId, VertexId>, EdgeId> by_ends_;
  std::unordered_set<VertexId> filed_;
};

}  // namespace

Parts apply_changes(const GraphData& graph, std::span<const Change> changes, const Resources& resources) {
  Editor editor(graph);
  for (const Change& change : changes) {
    try {
      editor.apply(change);
    } catch (const Error& error) {
      if (change.origin.empty() || error.code() == ErrorCode::damaged) throw;
      throw Error(error.code(), fmt::format("{}: {}", change.origin, error.what()));
    }
  }
  return std::move(editor).finish(resources);
}

}  // namespace furlong::detail
