#pragma once

namespace furlong::cli {

// Starts the heap on huge pages and keeps what is freed there. Page faults are otherwise a third of a small build.
// Only a program may do this to its allocator, so the library does not.
void prepare_heap();

}  // namespace furlong::cli
