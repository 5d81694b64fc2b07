#pragma once

#include <string_view>

#include "engine/formats/import.h"
#include "engine/formats/input/text_input.h"

namespace furlong::formats {

// A file format. To add one, define it in a file of its own and list it in format.cc.
struct Format {
  std::string_view name;
  std::string_view suffixes;  // between spaces; they decide only when no format recognises the content
  bool (*recognises)(const Sample&);
  void (*read)(TextInput&, Import&);
  bool is_table = false;  // takes --columns and --tree
};

// The file's name without a suffix such as ".gz".
std::filesystem::path without_compression(const std::filesystem::path& path);

}  // namespace furlong::formats
