function(furlong_public_library target)
  add_library(${target} SHARED ${ARGN})
  furlong_warnings(${target})
  target_compile_features(${target} PUBLIC cxx_std_20)
  target_include_directories(${target} PRIVATE "${PROJECT_SOURCE_DIR}"
    PUBLIC "$<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>" "$<BUILD_INTERFACE:${base_headers}>"
           "$<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>")
  target_compile_options(${target} PRIVATE -fno-semantic-interposition)
  set_target_properties(${target} PROPERTIES
    VERSION ${PROJECT_VERSION} SOVERSION ${PROJECT_VERSION_MAJOR} INSTALL_RPATH "$ORIGIN")
  target_link_options(${target} PRIVATE "LINKER:--version-script=${CMAKE_CURRENT_SOURCE_DIR}/exports.map")
  if(NOT FURLONG_SANITIZE)
    target_link_options(${target} PRIVATE "LINKER:--no-undefined")
  endif()
endfunction()

furlong_layer(furlong_unicode basics/unicode.cc)
target_link_libraries(furlong_unicode PUBLIC fmt::fmt PRIVATE PkgConfig::icu)

# Builds, stores and queries, without the file readers and their libraries.
furlong_public_library(furlong_core
  basics/distance.cc
  basics/lengths.cc
  basics/machine.cc
  basics/suggestions.cc
  changes/builder.cc
  changes/draft.cc
  changes/graph_update.cc
  changes/update.cc
  database/database.cc
  database/transaction.cc
  questions/analysis.cc
  questions/decompositions.cc
  questions/farthest.cc
  questions/graph.cc
  questions/pair_statistics.cc
  questions/search.cc
  questions/solve.cc
  stored/elements.cc
  stored/extra_indexes.cc
  stored/graph_data.cc
  stored/keywords.cc
  stored/names.cc
  stored/properties.cc)
target_link_libraries(furlong_core PRIVATE furlong_index furlong_storage furlong_unicode PkgConfig::xxhash TBB::tbb)
set_source_files_properties(database/database.cc PROPERTIES COMPILE_DEFINITIONS "FURLONG_VERSION=\"${PROJECT_VERSION}\"")
set_target_properties(furlong_core PROPERTIES EXPORT_NAME core)
add_library(furlong::core ALIAS furlong_core)

# The readers, the writers and the C API. They call only the public API of the core.
furlong_public_library(furlong
  c/c_api.cc
  formats/format.cc
  formats/import.cc
  formats/input/byte_source.cc
  formats/input/decoder.cc
  formats/input/decompress.cc
  formats/input/text_input.cc
  formats/input/words.cc
  formats/lists/fields.cc
  formats/lists/questions.cc
  formats/lists/updates.cc
  formats/nested/declared_vertices.cc
  formats/nested/dot.cc
  formats/nested/gml.cc
  formats/nested/graphml.cc
  formats/nested/node_link.cc
  formats/numbered/dimacs.cc
  formats/numbered/matrix_market.cc
  formats/numbered/metis.cc
  formats/numbered/numbered_graph.cc
  formats/numbered/pajek.cc
  formats/tables/edge_table.cc
  formats/tables/header.cc
  formats/tables/layout.cc
  formats/tables/numbers.cc
  formats/tables/parent_links.cc
  formats/tables/python_dict.cc
  formats/tables/rows.cc
  formats/tables/table_sample.cc
  formats/tables/vertex_table.cc
  formats/trees/newick.cc
  formats/trees/newick_parser.cc
  formats/trees/nexus.cc
  formats/write/dimacs.cc
  formats/write/dot.cc
  formats/write/graphml.cc
  formats/write/newick.cc
  formats/write/node_link.cc
  formats/write/tables.cc
  formats/write/writer.cc
  formats/xml/document.cc
  formats/xml/dtd_files.cc
  formats/xml/references.cc
  formats/xml/xml_parser.cc)
target_link_libraries(furlong PUBLIC furlong_core
  PRIVATE furlong_unicode nlohmann_json::nlohmann_json PkgConfig::archive PkgConfig::cgraph PkgConfig::icu
          PkgConfig::xml PkgConfig::zlib)
add_library(furlong::furlong ALIAS furlong)

include(CMakePackageConfigHelpers)
set(package_folder "${CMAKE_INSTALL_LIBDIR}/cmake/furlong")
write_basic_package_version_file(furlongConfigVersion.cmake COMPATIBILITY AnyNewerVersion)
install(TARGETS furlong furlong_core EXPORT furlong)
install(DIRECTORY include/furlong "${base_headers}/furlong" TYPE INCLUDE)
install(EXPORT furlong NAMESPACE furlong:: FILE furlongConfig.cmake DESTINATION "${package_folder}")
install(FILES "${CMAKE_CURRENT_BINARY_DIR}/furlongConfigVersion.cmake" DESTINATION "${package_folder}")
