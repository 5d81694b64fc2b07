#include "index/build_index.h"

#include "index/decompose/rooted_forest.h"
#include "index/decompose/sp_tree.h"
#include "index/distance/forest/forest_index.h"
#include "index/distance/general/general_builder.h"
#include "index/distance/negative/potentials.h"
#include "index/distance/negative/simple_path_index.h"
#include "index/distance/series_parallel/sp_dag_index.h"
#include "index/distance/treewidth_two/treewidth_two_index.h"
#include "index/graph/graph_columns.h"

namespace furlong::index {
namespace {

struct Decomposition {
  Elimination elimination;
  std::optional<SpTree> sp_tree;
};

Decomposition decompose(const EdgeList& graph) {
  const std::vector<VertexId> terminals = directed_terminals(graph);
  Elimination elimination = eliminate(graph, {.postponed = terminals});
  std::optional<SpTree> tree = make_sp_tree(graph, elimination, terminals);
  return {std::move(elimination), std::move(tree)};
}

// Without a core, each component ends in one vertex that has no neighbour left.
size_t count_components(const EdgeList& graph, const Elimination& elimination) {
  if (elimination.core_size() > 0) return count_components(graph);
  return static_cast<size_t>(std::count(elimination.up.begin(), elimination.up.end(), std::array{kNone, kNone}));
}

// Among forests, only a path is two-terminal series-parallel.
bool is_path(const RootedForest& forest) {
  size_t leaves = 0;
  for (size_t s = 0; s < forest.nodes.size(); ++s) leaves += forest.nodes[s].last == s ? 1 : 0;
  return forest.trees == 1 && leaves <= 2;
}

std::vector<VertexId> roots_of(const RootedForest& forest) {
  std::vector<VertexId> roots;
  for (VertexId v = 0; v < forest.nodes.size(); v = forest.nodes[v].last + 1) roots.push_back(v);
  return roots;
}

// False, with only the graph stored, unless it is a forest.
bool store_graph_and_try_forest(const EdgeList& graph, std::span<const VertexId> roots, storage::ColumnSet& columns) {
  std::optional<RootedForest> forest = as_preorder_forest(graph, roots);
  if (forest) {
    store_preorder_forest(graph, roots_of(*forest), columns);
  } else {
    const Adjacency adjacency(graph);
    forest = root_forest(graph, adjacency, roots);
    store_graph(graph, adjacency, columns);
  }
  columns.set("graph.rooted", forest && forest->has_own_roots ? 1 : 0);
  if (!forest) return false;
  columns.set("graph.components", static_cast<int64_t>(forest->trees));
  build_forest_index(*forest, columns);
  if (is_path(*forest)) {
    Decomposition found = decompose(graph);
    if (found.sp_tree) store_sp_tree(std::move(*found.sp_tree), columns);
  }
  return true;
}

IndexKind build_without_negatives(const EdgeList& graph, const Elimination& elimination, const Work& work,
                                  storage::ColumnSet& columns) {
  if (elimination.core_size() > 0) return build_general_index(graph, elimination, work, columns);
  store_slots(build_treewidth_two_index(elimination, make_shortcuts(graph, elimination), columns), columns);
  return IndexKind::treewidth_two;
}

IndexKind build_with_negatives(const EdgeList& graph, const Elimination& elimination, const Work& work,
                               storage::ColumnSet& columns) {
  std::optional<Array<Length>> potentials;
  if (elimination.core_size() > 0) {
    Potentials found = find_potentials(graph, Adjacency(graph));
    if (!found.negative_cycle.empty()) throw NegativeCycle(std::move(found.negative_cycle));
    potentials = std::move(found.of_vertex);
  } else {
    potentials = find_potentials(elimination, make_shortcuts(graph, elimination));
  }
  if (!potentials) {
    build_simple_path_index(graph, columns);
    return IndexKind::simple_paths;
  }
  const IndexKind kind = build_without_negatives(reweight(graph, *potentials), elimination, work, columns);
  store_potentials(*potentials, columns);
  return kind;
}

IndexKind build_distance_index(const EdgeList& graph, std::span<const VertexId> roots, const Work& work,
                               storage::ColumnSet& columns) {
  work.report("analysing");
  if (store_graph_and_try_forest(graph, roots, columns)) return IndexKind::forest;
  Decomposition found = decompose(graph);
  columns.set("graph.components", static_cast<int64_t>(count_components(graph, found.elimination)));
  work.report("indexing");
  const bool is_dag = found.sp_tree && graph.directed;
  if (is_dag) build_sp_dag_index(graph, *found.sp_tree, columns);
  if (found.sp_tree) store_sp_tree(std::move(*found.sp_tree), columns);
  if (is_dag) return IndexKind::series_parallel_dag;
  return graph.has_negative_length() ? build_with_negatives(graph, found.elimination, work, columns)
                                     : build_without_negatives(graph, found.elimination, work, columns);
}

}  // namespace

void build_index(const EdgeList& graph, std::span<const VertexId> roots, const Work& work,
                 storage::ColumnSet& columns) {
  store_index_kind(build_distance_index(graph, roots, work, columns), columns);
  columns.keep_in_one_piece("distance.");
}

uint64_t bytes_to_build(size_t vertices, size_t edges) { return 300 * uint64_t{vertices} + 200 * uint64_t{edges}; }

}  // namespace furlong::index
