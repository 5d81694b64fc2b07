#pragma once

#include "engine/formats/input/byte_source.h"
#include "furlong/error.h"

namespace furlong::formats {

inline constexpr size_t kCompressedBlockBytes = size_t{1} << 16;

// Reads `compressed`, which must outlive it and has yet to deliver `first_bytes`. Null if those are not compressed.
std::unique_ptr<ByteSource> make_decompressor(std::string_view first_bytes, ByteSource& compressed);

// `why` may be null.
Error damaged_data(const char* why);

}  // namespace furlong::formats
