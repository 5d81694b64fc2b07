#pragma once

#include <cstdint>
#include <string>
#include <string_view>

namespace furlong::index {

// The rules by which an index's words were found. These numbers are stored.
enum class Folding : uint8_t {
  accents = 1,        // case and accents
  compatibility = 2,  // also widths, ligatures, stroked letters and what is invisible
};

enum class CharacterKind { separator, spaced, unspaced, mark };

// A mark belongs to the character before it.
CharacterKind kind_of(int32_t code, Folding rules);

void fold(std::string_view word, Folding rules, std::string& folded);

}  // namespace furlong::index
