#pragma once

#include <string>
#include <utility>
#include <vector>

#include "storage/snapshot.h"

namespace furlong::storage {

struct Findings {
  std::vector<std::string> problems;                 // each names a file
  std::vector<std::pair<std::string, bool>> graphs;  // each graph, and whether it is sound
};

// Reads every byte of every file that `snapshot` rests on. It should be freshly opened: pages are checked once.
Findings verify(const Snapshot& snapshot, const Progress& progress = {});

// Copies `snapshot` to a vacant place, checking it on the way. Interrupted, it leaves a database without graphs. The
// copy gets no permission outside `most`.
void back_up(const Snapshot& snapshot, const Directory& destination, mode_t most = kReadAndWrite);

}  // namespace furlong::storage
