#pragma once

#include <span>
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

// In the order in which they are tried.
std::span<const Format* const> all_formats();

// Chooses the format and reads the text. `name` is the file's, for messages and as a hint.
void read_text(ByteSource& bytes, const std::string& name, Import& import, const std::function<void()>& on_block = {});

}  // namespace furlong::formats
