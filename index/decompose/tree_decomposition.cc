#include "index/decompose/tree_decomposition.h"

#include <iterator>

#include "index/decompose/dissection.h"
#include "index/graph/min_queue.h"

namespace furlong::index {
namespace {

using Set = std::vector<uint32_t>;  // sorted

// Past this degree, joining a vertex's neighbours costs more than it gains over dissection.
constexpr size_t kMostJoined = 64;

void unite(Set& set, const Set& other, uint32_t except) {
  Set both;
  both.reserve(set.size() + other.size());
  std::set_union(set.begin(), set.end(), other.begin(), other.end(), std::back_inserter(both));
  std::erase(both, except);
  set = std::move(both);
}

// The core's vertices in the order of their elimination.
std::vector<uint32_t> order_core(const Skeleton& core, const Work& work) {
  std::vector<Set> neighbors(core.size());
  MinQueue by_degree;
  for (uint32_t v = 0; v < core.size(); ++v) {
    neighbors[v].assign(core[v].begin(), core[v].end());
    by_degree.emplace(neighbors[v].size(), v);
  }
  std::vector<uint32_t> order;
  std::vector<uint32_t> number(core.size(), 0);  // kNone once it is eliminated
  while (!by_degree.empty() && by_degree.top().first <= Length{kMostJoined}) {
    const auto [degree, v] = by_degree.top();
    by_degree.pop();
    if (number[v] == kNone || static_cast<size_t>(degree) != neighbors[v].size()) continue;
    number[v] = kNone;
    order.push_back(v);
    const Set joined = std::move(neighbors[v]);
    for (const uint32_t w : joined) {
      Set& set = neighbors[w];
      set.erase(std::lower_bound(set.begin(), set.end(), v));
      for (const uint32_t other : joined) {
        const auto at = std::lower_bound(set.begin(), set.end(), other);
        if (other != w && (at == set.end() || *at != other)) set.insert(at, other);
      }
      by_degree.emplace(set.size(), w);
    }
  }
  std::vector<uint32_t> rest;
  for (uint32_t v = 0; v < core.size(); ++v) {
    if (number[v] == kNone) continue;
    number[v] = static_cast<uint32_t>(rest.size());
    rest.push_back(v);
  }
  Skeleton remainder;
  for (const uint32_t v : rest) {
    for (const uint32_t w : neighbors[v]) remainder.neighbors.push_back(number[w]);
    remainder.starts.push_back(static_cast<uint32_t>(remainder.neighbors.size()));
  }
  const std::vector<uint32_t> top_down = dissect(remainder, SIZE_MAX, work).value();
  for (size_t i = top_down.size(); i-- > 0;) order.push_back(rest[top_down[i]]);
  return order;
}

}  // namespace

Bags decompose_into_bags(const EdgeList& graph, const Work& work) {
  Elimination elimination = eliminate(graph, {.pendant_only = true});  // all that a forest needs, for width 1
  if (elimination.core_size() > 0) elimination = eliminate(graph);
  const size_t removed = elimination.removed();
  const std::vector<uint32_t> core_order = order_core(skeleton_of(make_shortcuts(graph, elimination).core), work);
  const Array<VertexId> core(elimination.vertex.begin() + static_cast<ptrdiff_t>(removed), elimination.vertex.end());
  for (size_t i = 0; i < core.size(); ++i)
    elimination.rank[elimination.vertex[removed + i] = core[core_order[i]]] = static_cast<Rank>(removed + i);

  // A vertex's bag is itself and its later neighbours, which the first of those inherits.
  std::vector<Set> later(graph.vertices);
  for (const Edge& edge : graph.edges) {
    const auto [low, high] = std::minmax(elimination.rank[edge.source], elimination.rank[edge.target]);
    if (low != high) later[low].push_back(high);
  }
  for (Set& set : later) {
    std::sort(set.begin(), set.end());
    set.erase(std::unique(set.begin(), set.end()), set.end());
  }
  Bags result;
  std::vector<uint32_t> bag_of(graph.vertices, kNone);
  std::vector<std::pair<size_t, uint32_t>> widest_child(graph.vertices, {0, kNone});  // what it handed on, and its bag
  std::vector<std::pair<uint32_t, Rank>> links;
  for (Rank r = 0; r < graph.vertices; ++r) {
    const Set own = std::move(later[r]);
    if (widest_child[r].first == own.size() + 1) {
      bag_of[r] = widest_child[r].second;  // that bag holds all of this one
    } else {
      bag_of[r] = static_cast<uint32_t>(result.bags.size());
      std::vector<VertexId>& bag = result.bags.emplace_back(1, elimination.vertex[r]);
      for (const Rank other : own) bag.push_back(elimination.vertex[other]);
    }
    if (r + 1 < graph.vertices) links.emplace_back(bag_of[r], own.empty() ? graph.vertices - 1 : own[0]);
    if (own.empty()) continue;
    unite(later[own[0]], own, own[0]);
    widest_child[own[0]] = std::max(widest_child[own[0]], {own.size(), bag_of[r]});
  }
  for (const auto& [bag, parent] : links) {
    if (bag != bag_of[parent]) result.edges.emplace_back(bag, bag_of[parent]);
  }
  return result;
}

}  // namespace furlong::index
