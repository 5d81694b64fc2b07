#include "engine/changes/rebuild.h"

#include "engine/changes/draft.h"
#include "index/decompose/stored_order.h"

namespace furlong::detail {
namespace {

using index::EdgeId;

// A subtree that is cut off from a tree with given roots keeps its top as its root.
std::vector<VertexId> roots_after(const GraphData& graph, const Edits& edits) {
  std::vector<VertexId> roots = graph.roots();
  if (roots.empty() || graph.info.graph_class != GraphClass::forest) return roots;
  const index::DistanceIndex& forest = *graph.distances;  // a parent's slot is less than its children's
  std::vector<index::Slot> orphans;
  const auto part = [&](VertexId a, VertexId b) {
    if (a != b) orphans.push_back(std::max(forest.slot(a), forest.slot(b)));
  };
  for (const EdgeId e : edits.removed_edges) {
    if (e < graph.info.edges) part(graph.edges.edge(e).source, graph.edges.edge(e).target);
  }
  for (const VertexId v : edits.removed_vertices) {
    if (v >= graph.info.vertices) continue;
    for (const index::Incidence& edge : graph.edges.incidences(v)) part(v, edge.neighbor);
  }
  std::sort(orphans.begin(), orphans.end());
  for (const index::Slot slot : orphans) roots.push_back(forest.vertex(slot));
  return roots;
}

// Both return each one's new number, or kNone.
std::vector<VertexId> add_vertices(const GraphData& graph, const Edits& edits, Draft& draft) {
  const size_t stored = graph.info.vertices;
  std::vector<VertexId> after(stored + edits.new_vertices.size(), kNone);
  for (VertexId v = 0; v < after.size(); ++v) {
    if (!edits.removed_vertices.contains(v))
      after[v] = draft.names.add(v < stored ? graph.name(v) : edits.new_vertices[v - stored]);
  }
  return after;
}

std::vector<EdgeId> add_edges(const GraphData& graph, const Edits& edits, std::span<const VertexId> vertex_after,
                              Draft& draft) {
  const index::EdgeList stored = graph.edges.load();
  std::vector<EdgeId> after(stored.edges.size() + edits.new_edges.size(), kNone);
  std::vector<const Distance*> new_length(after.size());
  for (const auto& [e, length] : edits.new_lengths) new_length[e] = &length;
  draft.edges.reserve(after.size());
  for (EdgeId e = 0; e < after.size(); ++e) {
    const index::Edge* old = e < stored.edges.size() ? &stored.edges[e] : nullptr;
    const auto [source, target, length] =
        old != nullptr ? Edits::NewEdge{old->source, old->target, graph.scale.distance(old->length)}
                       : edits.new_edges[e - stored.edges.size()];
    if (edits.removed_edges.contains(e) || vertex_after[source] == kNone || vertex_after[target] == kNone) continue;
    after[e] =
        draft.add_edge(vertex_after[source], vertex_after[target], new_length[e] != nullptr ? *new_length[e] : length);
  }
  return after;
}

// Handles stay valid across a change of lengths. If the slots differ, the new ones count on from the last.
int64_t slot_base_after(const GraphData& graph, const storage::ColumnSource& structure) {
  const index::SlotMap slots(structure);
  VertexId v = 0;
  while (v < slots.size() && slots.slot(v) == graph.distances->slot(v)) ++v;
  const uint64_t base = graph.slot_base + (v == slots.size() ? 0 : slots.size());
  return base + slots.size() + index::kMaxVertices < kNone ? static_cast<int64_t>(base) : 0;
}

bool stores_both_ways(const storage::ColumnSource& structure) {
  return structure.find_column("routes.lengths.in") != nullptr;
}

}  // namespace

PropertyTable changed_properties(const PropertyView& stored, std::span<const Edits::PropertyChange> changes) {
  PropertyTable table = stored.load();
  for (const auto& [owner, change] : changes) table.set(owner, change->key, change->value);
  return table;
}

Parts rebuild(const GraphData& graph, const Edits& edits, const Resources& resources) {
  Draft draft;
  draft.adopt_settings(graph.info);
  const std::vector<VertexId> vertex_after = add_vertices(graph, edits, draft);
  const std::vector<EdgeId> edge_after = add_edges(graph, edits, vertex_after, draft);
  for (const VertexId root : roots_after(graph, edits)) {
    if (vertex_after[root] != kNone) draft.roots.push_back(vertex_after[root]);
  }
  draft.vertex_properties = changed_properties(graph.vertex_properties, edits.vertex_properties);
  draft.vertex_properties.move_to([&](VertexId v) { return vertex_after[v]; });
  draft.edge_properties = graph.edge_properties.load();
  draft.edge_properties.move_to([&](EdgeId stored) { return graph.edges.number_of(stored); });
  for (const auto& [e, change] : edits.edge_properties) draft.edge_properties.set(e, change->key, change->value);
  draft.edge_properties.move_to([&](EdgeId e) { return edge_after[e]; });

  const auto order = index::StoredOrder::load(graph.structure(), vertex_after, draft.vertex_count());
  return draft.build(resources, order ? &*order : nullptr, [&](storage::ColumnSet& structure) {
    if (!edits.reshapes()) structure.set("slots.base", slot_base_after(graph, structure));
    const storage::ColumnSource& old = graph.structure();
    const bool was_symmetric = old.find_value("graph.was_symmetric") ||
                               (old.find_column("routes.lengths.out") != nullptr && !stores_both_ways(old));
    if (was_symmetric && stores_both_ways(structure)) structure.set("graph.was_symmetric", 1);
  });
}

}  // namespace furlong::detail
