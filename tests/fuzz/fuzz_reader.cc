// One libFuzzer target for each parser. FURLONG_FUZZED is a format, "detect", "vertices", "pairs" or "update".
// Any input may be refused with an Error; anything else, a leak or a hang is a finding.
#include <furlong/furlong.h>
#include <sys/mman.h>
#include <unistd.h>

#include <cstdlib>
#include <string>

#ifndef FURLONG_FUZZED
#define FURLONG_FUZZED "detect"
#endif

namespace {

std::string file_holding(const uint8_t* bytes, size_t size) {
  static const int file = memfd_create("input", 0);
  if (ftruncate(file, 0) != 0 || pwrite(file, bytes, size, 0) != static_cast<ssize_t>(size)) std::abort();
  return "/proc/self/fd/" + std::to_string(file);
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

void read(const std::string& kind, const std::string& path) {
  furlong::ReadOptions options;
  if (kind == "pairs") {
    furlong::read_pairs(path, small_graph(), [](std::span<const furlong::VertexPair> /*pairs*/) {});
    furlong::read_vertices(path, small_graph());
  } else if (kind == "update") {
    furlong::read_update(path);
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
    read(FURLONG_FUZZED, file_holding(bytes, size));
  } catch (const furlong::Error&) {
    return 0;
  }
  return 0;
}
