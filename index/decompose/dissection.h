#pragma once

#include <optional>

#include "index/decompose/shortcuts.h"
#include "index/decompose/vertex_cut.h"
#include "index/graph/work.h"

namespace furlong::index {

Skeleton skeleton_of(const CoreGraph& core);

// A nested dissection: a cut comes first, then each piece that it leaves, in the same way. Empty if some piece has no
// cut of at most `most` vertices. It runs on all threads, with the same result for any number.
std::optional<std::vector<uint32_t>> dissect(const Skeleton& graph, size_t most, const Work& work);

}  // namespace furlong::index
