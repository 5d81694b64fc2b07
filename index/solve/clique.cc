// A clique lies within the bag of its first vertex, so it needs no programme.
#include "index/decompose/bundle_tree.h"
#include "index/solve/problem.h"

namespace furlong::index {

Answer clique(const Instance& instance) {
  const Elimination& elimination = instance.elimination;
  const BundleTree tree(elimination);
  std::vector<bool> has_edge(tree.bundles());
  for (const Edge& edge : instance.graph.edges) {
    if (edge.source != edge.target)
      has_edge[tree.bundle_of(elimination.rank[edge.source], elimination.rank[edge.target])] = true;
  }
  Answer best{0};
  const auto consider = [&](std::initializer_list<Rank> ranks) {
    Length total = 0;
    for (const Rank r : ranks) total += instance.costs[elimination.vertex[r]];
    if (total <= best.value) return;
    best = {total};
    for (const Rank r : ranks) best.vertices.push_back(elimination.vertex[r]);
  };
  for (Rank r = 0; r < tree.up.size(); ++r) {
    const auto [a, b] = tree.up[r];
    consider({r});
    if (has_edge[2 * r]) consider({r, a});
    if (has_edge[2 * r + 1]) consider({r, b});
    if (has_edge[2 * r] && has_edge[2 * r + 1] && has_edge[tree.home[r]]) consider({r, a, b});
  }
  std::sort(best.vertices.begin(), best.vertices.end());
  return best;
}

}  // namespace furlong::index
