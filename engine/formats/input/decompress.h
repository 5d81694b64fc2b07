#pragma once

#include "engine/formats/input/byte_source.h"

namespace furlong::formats {

// Reads `compressed`, which must outlive it and has yet to deliver `first_bytes`. Null if those are plain text.
std::unique_ptr<ByteSource> make_decompressor(std::string_view first_bytes, ByteSource& compressed);

}  // namespace furlong::formats
