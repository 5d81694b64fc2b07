#pragma once

#include <cstddef>
#include <cstdint>

// What a file may ask for. docs/input.md states these.
namespace furlong::formats {

inline constexpr uint64_t kMaxCount = 1'000'000'000;       // of vertices, and of edges
inline constexpr size_t kMaxLineBytes = size_t{64} << 20;  // also of one name or value
inline constexpr uint64_t kMaxFileBytes = uint64_t{256} << 30;

inline constexpr size_t kMaxNesting = 100'000;  // of DOT's subgraphs and JSON's values

// Compressed input may expand this many times, once it is past the first figure.
inline constexpr uint64_t kFreelyExpandedBytes = uint64_t{128} << 20;
inline constexpr uint64_t kMaxExpansion = 200;

// A header may claim this many vertices, and this many more for each edge that the file really holds.
inline constexpr uint64_t kFreelyClaimedVertices = 10'000'000;
inline constexpr uint64_t kClaimedVerticesPerEdge = 100;

}  // namespace furlong::formats
