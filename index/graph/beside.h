#pragma once

#include <oneapi/tbb/parallel_invoke.h>

#include <cstddef>

namespace furlong::index {

// Runs two independent jobs over `size` elements: at once if they are large enough to pay for waking a thread.
template <class Lesser, class Main>
void run_beside(size_t size, const Lesser& lesser, const Main& main) {
  constexpr size_t kLeastSize = 20'000;
  if (size >= kLeastSize) return tbb::parallel_invoke(lesser, main);
  lesser();
  main();
}

}  // namespace furlong::index
