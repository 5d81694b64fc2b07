#pragma once

#include "engine/changes/update.h"

namespace furlong::detail {

// apply_changes() for a collection of documents. Those that are put make a new run, which absorbs the runs before it
// that are not much larger.
Parts change_documents(const GraphData& graph, std::span<const Change> changes, const Resources& resources);

// One graph of the documents that are left in these runs. They keep their order, or are sorted by name as a folder's.
enum class DocumentOrder { kept, by_name };
Parts merge_runs(std::span<const std::shared_ptr<const GraphData>> runs, DocumentOrder order, const GraphInfo& settings,
                 const Resources& resources);

// A collection as one graph in memory, for the questions about all of it; any other graph as it is.
const GraphData& whole_of(const Graph& graph);

}  // namespace furlong::detail
