#include "index/decompose/obstruction.h"

#include "index/decompose/minimal_sp_tree.h"
#include "index/graph/disjoint_sets.h"
#include "index/graph/pair_set.h"

namespace furlong::index {
namespace {

using Kind = Obstruction::Kind;

Rank first_pendant(const Elimination& elimination) {
  return static_cast<Rank>(
      std::find_if(elimination.up.begin(), elimination.up.end(), [](const auto& up) { return up[1] == kNone; }) -
      elimination.up.begin());
}

// When nothing is in series any more, each end block has shrunk to one edge.
std::vector<VertexId> ends_of_block_tree(const EdgeList& graph) {
  const Elimination elimination = eliminate(graph);
  const Rank stuck = first_pendant(elimination);
  PairSet joined(graph.edges.size() + graph.vertices);
  std::vector<uint32_t> degree(graph.vertices);
  const auto join_ranks = [&](Rank a, Rank b) {
    if (std::min(a, b) < stuck || !joined.insert(a, b)) return;
    ++degree[a];
    ++degree[b];
  };
  for (const Edge& edge : graph.edges) join_ranks(elimination.rank[edge.source], elimination.rank[edge.target]);
  for (Rank r = 0; r < stuck; ++r) join_ranks(elimination.up[r][0], elimination.up[r][1]);
  std::vector<VertexId> ends;
  for (Rank r = stuck; r < graph.vertices && ends.size() < 3; ++r) {
    if (degree[r] == 1) ends.push_back(elimination.vertex[r]);
  }
  return ends;
}

std::vector<VertexId> without_arcs(const EdgeList& graph, VertexId Edge::*end) {
  std::vector<bool> has_arc(graph.vertices);
  for (const Edge& edge : graph.edges) has_arc[edge.*end] = true;
  std::vector<VertexId> found;
  for (VertexId v = 0; v < graph.vertices && found.size() < 2; ++v) {
    if (!has_arc[v]) found.push_back(v);
  }
  return found;
}

// For a connected graph of treewidth 2 without loops.
Obstruction between_terminals(const EdgeList& graph, std::vector<VertexId> at_fault) {
  EdgeList closed{graph.vertices, false, graph.edges};
  closed.edges.push_back({at_fault[0], at_fault[1], 1});
  if (const std::optional<SubdividedK4> k4 = find_k4(closed)) {
    for (const VertexId corner : corners_of(*k4)) at_fault.push_back(corner);
    return {Kind::bridge, at_fault};
  }
  closed.edges.pop_back();
  const Elimination elimination = eliminate(closed, {.postponed = at_fault});
  const std::optional<SpTree> tree = make_sp_tree(closed, elimination, at_fault);
  if (!tree) {
    const Rank hanging = first_pendant(elimination);
    at_fault.insert(at_fault.end(), {elimination.vertex[hanging], elimination.vertex[elimination.up[hanging][0]]});
    return {Kind::dead_end, at_fault};
  }
  const Array<SpTreeNode> nodes = minimal_sp_tree(*tree);
  const auto against = std::find_if(nodes.begin(), nodes.end(), [&](const SpTreeNode& node) {
    return node.type == SpType::edge && graph.edges[node.first_edge].source != node.source;
  });
  at_fault.insert(at_fault.end(), {against->sink, against->source});
  return {Kind::arc_against_flow, at_fault};
}

}  // namespace

Obstruction find_obstruction(const EdgeList& graph, std::span<const VertexId> terminals) {
  if (std::optional<SubdividedK4> k4 = find_k4(graph)) {
    const std::array<VertexId, 4> corners = corners_of(*k4);
    return {Kind::k4, {corners.begin(), corners.end()}, std::move(k4)};
  }
  if (graph.edges.empty()) return {Kind::no_edges};
  DisjointSets components(graph.vertices);
  for (const Edge& edge : graph.edges) {
    if (edge.source == edge.target) return {Kind::loop, {edge.source}};
    components.unite(edge.source, edge.target);
  }
  for (VertexId v = 1; v < graph.vertices; ++v) {
    if (components.find(v) != components.find(0)) return {Kind::disconnected, {0, v}};
  }
  if (!terminals.empty()) return between_terminals(graph, {terminals.begin(), terminals.end()});
  if (!graph.directed) {
    const std::vector<VertexId> ends = ends_of_block_tree(graph);
    return ends.size() > 2 ? Obstruction{Kind::three_ends, ends} : between_terminals(graph, ends);
  }
  const std::vector<VertexId> sources = without_arcs(graph, &Edge::target);
  const std::vector<VertexId> sinks = without_arcs(graph, &Edge::source);
  if (sources.size() != 1) return {Kind::two_sources, sources};
  return sinks.size() != 1 ? Obstruction{Kind::two_sinks, sinks} : between_terminals(graph, {sources[0], sinks[0]});
}

}  // namespace furlong::index
