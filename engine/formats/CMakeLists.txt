pkg_check_modules(archive REQUIRED IMPORTED_TARGET GLOBAL libarchive)
pkg_check_modules(xml REQUIRED IMPORTED_TARGET GLOBAL libxml-2.0>=2.9.10 libxml-2.0<3)
pkg_check_modules(zlib REQUIRED IMPORTED_TARGET GLOBAL zlib)

# The readers and the writers. They call only the public API of the core.
furlong_objects(furlong_formats
  format.cc
  import.cc
  input/byte_source.cc
  input/decoder.cc
  input/decompress.cc
  input/text_input.cc
  input/words.cc
  json/json_document.cc
  json/node_link.cc
  lists/fields.cc
  lists/questions.cc
  lists/updates.cc
  nested/declared_vertices.cc
  nested/dot.cc
  nested/dot_parser.cc
  nested/dot_scanner.cc
  nested/gml.cc
  nested/graphml.cc
  numbered/dimacs.cc
  numbered/matrix_market.cc
  numbered/metis.cc
  numbered/numbered_graph.cc
  numbered/pajek.cc
  tables/edge_table.cc
  tables/header.cc
  tables/layout.cc
  tables/numbers.cc
  tables/parent_links.cc
  tables/python_dict.cc
  tables/rows.cc
  tables/table_sample.cc
  tables/vertex_table.cc
  trees/newick.cc
  trees/newick_parser.cc
  trees/nexus.cc
  write/dimacs.cc
  write/dot.cc
  write/graphml.cc
  write/newick.cc
  write/node_link.cc
  write/tables.cc
  write/writer.cc
  xml/document.cc
  xml/dtd_files.cc
  xml/html_entities.cc
  xml/references.cc
  xml/xml_parser.cc)
target_link_libraries(furlong_formats PRIVATE furlong_unicode PkgConfig::archive
  PkgConfig::icu PkgConfig::xml PkgConfig::zlib)
