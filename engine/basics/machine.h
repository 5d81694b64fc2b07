#pragma once

#include <cstdint>
#include <functional>

#include "furlong/database.h"
#include "index/graph/work.h"

namespace furlong::detail {

// The least that the system, this process's control groups and its address-space limit can still give.
uint64_t free_memory();

// Runs `task` on the threads that `resources` allows, with its progress callback.
void run_with(const Resources& resources, const std::function<void(index::Work&)>& task);

}  // namespace furlong::detail
