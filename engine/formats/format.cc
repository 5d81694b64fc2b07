#include "engine/formats/format.h"

#include <array>

#include "engine/formats/input/words.h"
#include "engine/formats/tables/vertex_table.h"
#include "engine/formats/xml/document.h"

namespace furlong {
namespace formats {

extern const Format kMatrixMarket, kPajek, kDimacs, kPace, kGraphml, kXml, kNodeLink, kDot, kGml, kMetis, kNexus,
    kNewick, kEdgeList, kSnap, kCsv, kTsv;

namespace {

// In the order in which they are tried.
constexpr std::array kFormats{&kMatrixMarket, &kPajek, &kDimacs, &kPace,  &kGraphml,  &kXml,  &kNodeLink, &kDot,
                              &kGml,          &kNexus, &kNewick, &kMetis, &kEdgeList, &kSnap, &kCsv,      &kTsv};

const Format& named_format(const std::string& name) {
  for (const Format* format : kFormats) {
    if (format->name == ascii_lower(name)) return *format;
  }
  refuse("unknown format {}; the formats are {}", quote(name), quote_list(readable_formats()));
}

const Format* by_content(const Sample& sample) {
  for (const Format* format : kFormats) {
    if (format->recognises != nullptr && format->recognises(sample)) return format;
  }
  return nullptr;
}

const Format* by_suffix(const std::string& file) {
  const std::string suffix = " " + ascii_lower(without_compression(file).extension().string()) + " ";
  for (const Format* format : kFormats) {
    if (suffix.size() > 2 && format->suffixes.find(suffix) != std::string_view::npos) return format;
  }
  return nullptr;
}

void read_file(const std::filesystem::path& path, Import& import) {
  const std::string name = display_name(path);
  FileSource bytes(path);
  const ReadOptions& options = import.options();
  TextInput input(bytes, options);
  input.on_block = [&] {
    if (options.progress) options.progress("reading", bytes.bytes_read(), bytes.size());
  };
  with_place(name, input, [&] {
    const Sample sample = input.sample();
    if (sample.is_whole && trim(sample.text).empty()) refuse("the file is empty");
    const Format* known = options.format.empty() ? by_content(sample) : &named_format(options.format);
    const Format* hinted = known == nullptr ? by_suffix(name) : nullptr;
    const Format& format = known != nullptr ? *known : hinted != nullptr ? *hinted : kEdgeList;
    if (&format != &kXml && (options.follow_references || !options.dtd.empty()))
      refuse("--follow-refs and --dtd are for XML documents, and this is {}", format.name);
    if (!format.is_table) {
      if (!options.columns.empty() || options.tree != TreeColumns::none) {
        refuse("--columns and --tree are for tables, and this is {}; --format csv reads it as a table", format.name);
      }
      import.note(fmt::format("read as {}", format.name));
    }
    try {
      format.read(input, import);
    } catch (const Error& error) {
      if (hinted == nullptr) throw;
      throw Error(error.code(),
                  fmt::format("{} (the suffix says {}; --format names another format)", error.what(), format.name));
    }
  });
}

}  // namespace

std::filesystem::path without_compression(const std::filesystem::path& path) {
  const std::string suffix = ascii_lower(path.extension().string());
  return suffix == ".gz" || suffix == ".bz2" || suffix == ".xz" || suffix == ".zst" ? path.stem() : path.filename();
}

}  // namespace formats

std::vector<std::string> readable_formats() {
  std::vector<std::string> names;
  names.reserve(formats::kFormats.size());
  for (const formats::Format* format : formats::kFormats) names.emplace_back(format->name);
  std::sort(names.begin(), names.end());
  return names;
}

std::string default_graph_name(const std::filesystem::path& path) {
  const std::string stem =
      formats::without_compression(path.has_filename() ? path : path.parent_path()).stem().string();
  return path == "-" || stem.empty() || stem == "." || stem == ".." || detail::valid_utf8_prefix(stem) != stem.size()
             ? "graph"
             : stem;
}

GraphBuilder read_graph(const std::filesystem::path& path, const ReadOptions& options) {
  formats::Import import(options, path == "-" ? "" : path.has_parent_path() ? path.parent_path() : ".");
  std::error_code ignored;
  std::filesystem::is_directory(path, ignored) ? formats::read_documents(path, import)
                                               : formats::read_file(path, import);
  if (!options.vertices.empty()) formats::read_vertex_table(options.vertices, import);
  try {
    return std::move(import).finish();
  } catch (const Error& error) {
    throw Error(error.code(), fmt::format("{}: {}", formats::display_name(path), error.what()));
  }
}

}  // namespace furlong
