#include "index/distance/index_kind.h"

#include <array>

#include "furlong/error.h"
#include "index/distance/forest/forest_index.h"
#include "index/distance/general/general_index.h"
#include "index/distance/negative/potentials.h"
#include "index/distance/negative/simple_path_index.h"
#include "index/distance/series_parallel/sp_dag_index.h"
#include "index/distance/treewidth_two/treewidth_two_index.h"

namespace furlong::index {
namespace {

// In the order of IndexKind.
constexpr auto kTraits = std::to_array<IndexTraits>({
    {"forest", GraphClass::forest, open_forest_index, ""},
    {"series-parallel-dag", GraphClass::series_parallel_dag, open_sp_dag_index, ""},
    {"treewidth-2", GraphClass::treewidth_two, open_treewidth_two_index, ""},
    {"simple-paths", GraphClass::treewidth_two, open_simple_path_index, "graph."},
    {"cut-labels", GraphClass::general, open_cut_label_index, ""},
    {"landmark-labels", GraphClass::general, open_landmark_index, ""},
    {"core-search", GraphClass::general, open_core_search_index, "core."},
});

}  // namespace

const IndexTraits& traits_of(IndexKind kind) { return kTraits.at(static_cast<size_t>(kind)); }

void store_index_kind(IndexKind kind, storage::ColumnSet& columns) {
  columns.set("distance.kind", static_cast<int64_t>(kind));
}

IndexKind stored_index_kind(const storage::ColumnSource& columns) {
  const int64_t kind = columns.value("distance.kind");
  if (static_cast<size_t>(kind) >= kTraits.size()) {
    throw Error(ErrorCode::too_new, "the graph has a kind of index that this Furlong does not know; upgrade Furlong");
  }
  return static_cast<IndexKind>(kind);
}

std::unique_ptr<DistanceIndex> open_distance_index(const storage::ColumnSource& columns) {
  return undo_reweighting(traits_of(stored_index_kind(columns)).open(columns), columns);
}

uint64_t index_bytes(const storage::ColumnSource& columns) {
  const std::string_view also = traits_of(stored_index_kind(columns)).also_reads;
  return columns.bytes("distance.") + (also.empty() ? 0 : columns.bytes(also));
}

}  // namespace furlong::index
