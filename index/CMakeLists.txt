furlong_layer(furlong_index
  build_index.cc
  decompose/dissection.cc
  decompose/elimination.cc
  decompose/rooted_forest.cc
  decompose/shortcuts.cc
  decompose/sp_tree.cc
  decompose/two_tree.cc
  decompose/vertex_cut.cc
  distance/dispatch.cc
  distance/distance_index.cc
  distance/forest/forest_index.cc
  distance/general/bit_parallel.cc
  distance/general/core_columns.cc
  distance/general/core_search_index.cc
  distance/general/cut_label_index.cc
  distance/general/cut_labels_builder.cc
  distance/general/general_builder.cc
  distance/general/general_index.cc
  distance/general/landmark_index.cc
  distance/general/landmark_labels_builder.cc
  distance/index_kind.cc
  distance/negative/potentials.cc
  distance/negative/simple_path_index.cc
  distance/negative/simple_paths.cc
  distance/range_min.cc
  distance/routes.cc
  distance/series_parallel/sp_dag_index.cc
  distance/treewidth_two/cluster_labels_builder.cc
  distance/treewidth_two/clusters.cc
  distance/treewidth_two/treewidth_two_index.cc
  graph/adjacency.cc
  graph/array.cc
  graph/graph_columns.cc
  text/graph_search.cc
  text/inverted_index.cc
  text/postings.cc
  text/tree_search.cc
  text/words.cc)
target_link_libraries(furlong_index PUBLIC furlong_columns PRIVATE PkgConfig::icu TBB::tbb)
target_include_directories(furlong_index SYSTEM PRIVATE ${hwy_INCLUDE_DIRS})
# AVX2 and AVX-512 beside the portable code; more targets would add build time and little speed.
target_compile_definitions(furlong_index PRIVATE "HWY_DISABLED_TARGETS=(HWY_SSSE3|HWY_SSE4|HWY_AVX3_DL)")
