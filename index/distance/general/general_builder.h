#pragma once

#include "index/decompose/shortcuts.h"
#include "index/distance/index_kind.h"
#include "index/graph/work.h"

namespace furlong::index {

// Indexes a graph whose elimination left a core; lengths are not negative. The core gets cut labels if it has small
// separators, landmark labels if it is a small world, and a search if its labels do not fit.
IndexKind build_general_index(const EdgeList& graph, const Elimination& elimination, const Work& work,
                              storage::ColumnSet& columns);

}  // namespace furlong::index
