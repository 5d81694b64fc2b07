// One libFuzzer target for each parser. FURLONG_FUZZED is a format, "detect", "vertices", "pairs", "update", or
// "choices" for archives and for the options that choose and rename.
// Any input may be refused with an Error; anything else, a leak or a hang is a finding.
#include <archive.h>
#include <archive_entry.h>
#include <furlong/furlong.h>
#include <sys/mman.h>
#include <unistd.h>

#include <cstdlib>
#include <string>

#ifndef FURLONG_FUZZED
#define FURLONG_FUZZED "detect"
#endif

namespace {

std::string file_holding(std::string_view bytes) {
  static const int file = memfd_create("input", 0);
  if (ftruncate(file, 0) != 0 || pwrite(file, bytes.data(), bytes.size(), 0) != static_cast<ssize_t>(bytes.size()))
    std::abort();
  return "/proc/self/fd/" + std::to_string(file);
}

// Mutations rarely get past a checksum, so the input is packed afresh, as both the sheet and the strings.
std::string workbook_holding(std::string_view part) {
  const std::pair<const char*, std::string_view> parts[]{
      {"xl/workbook.xml", "<w><sheet name='s' id='1'/></w>"},
      {"xl/_rels/workbook.xml.rels",
       "<r><Relationship Id='1' Type='/worksheet' Target='s'/><Relationship Id='2' Type='/sharedStrings' "
       "Target='s'/></r>"},
      {"xl/s", part}};
  std::string bytes(2 * part.size() + 20'000, '\0');
  size_t used = 0;
  archive* writer = archive_write_new();
  archive_write_set_format_zip(writer);
  archive_write_set_bytes_in_last_block(writer, 1);
  archive_write_open_memory(writer, bytes.data(), bytes.size(), &used);
  for (const auto& [name, content] : parts) {
    archive_entry* entry = archive_entry_new();
    archive_entry_set_pathname(entry, name);
    archive_entry_set_filetype(entry, AE_IFREG);
    archive_write_header(writer, entry);
    archive_write_data(writer, content.data(), content.size());
    archive_entry_free(entry);
  }
  archive_write_free(writer);
  return bytes.substr(0, used);
}

const furlong::Graph& small_graph() {
  static const furlong::Graph graph = [] {
    const std::filesystem::path folder =
        std::filesystem::temp_directory_path() / ("furlong-fuzz-" + std::to_string(getpid()));
    furlong::GraphBuilder builder;
    builder.add_edge("a", "b");
    furlong::Graph built = furlong::Database::open_or_create(folder).build("g", std::move(builder));
    std::filesystem::remove_all(folder);
    return built;
  }();
  return graph;
}

void read(const std::string& kind, std::string_view bytes) {
  const std::string path = file_holding(kind == "xlsx" ? workbook_holding(bytes) : std::string(bytes));
  furlong::ReadOptions options;
  if (kind == "pairs") {
    furlong::read_pairs(path, small_graph(), [](std::span<const furlong::VertexPair> /*pairs*/) {});
    furlong::read_vertices(path, small_graph());
  } else if (kind == "update") {
    furlong::read_update(path);
  } else if (kind == "choices") {
    (bytes.size() % 2 == 0 ? options.pick : options.names) = bytes.size() % 2 == 0 ? "1" : "label";
    furlong::preview_graph(path, options);
  } else {
    if (kind == "vertices") options.vertices = path;
    if (kind != "vertices" && kind != "detect") options.format = kind;
    options.follow_references = kind == "xml";
    furlong::read_graph(path, options);
  }
}

}  // namespace

extern "C" int LLVMFuzzerTestOneInput(const uint8_t* bytes, size_t size) {
  try {
    read(FURLONG_FUZZED, {reinterpret_cast<const char*>(bytes), size});
  } catch (const furlong::Error&) {
    return 0;
  }
  return 0;
}
