#pragma once

#include <memory>
#include <string_view>

#include "index/distance/distance_index.h"

namespace furlong::index {

// These numbers are stored.
enum class IndexKind : uint8_t {
  forest = 0,
  series_parallel_dag = 1,
  treewidth_two = 2,
  simple_paths = 3,
  cut_labels = 4,
  landmark_labels = 5,
  core_search = 6,
};

enum class GraphClass : uint8_t { forest, series_parallel_dag, treewidth_two, general };

struct IndexTraits {
  std::string_view name;
  GraphClass graph_class;
  std::unique_ptr<DistanceIndex> (*open)(const storage::ColumnSource&);
  std::string_view also_reads;  // a prefix of the columns that `distance` reads besides "distance.", if any
};

const IndexTraits& traits_of(IndexKind kind);

void store_index_kind(IndexKind kind, storage::ColumnSet& columns);
IndexKind stored_index_kind(const storage::ColumnSource& columns);

std::unique_ptr<DistanceIndex> open_distance_index(const storage::ColumnSource& columns);

// The size of all that `distance` reads.
uint64_t index_bytes(const storage::ColumnSource& columns);

}  // namespace furlong::index
