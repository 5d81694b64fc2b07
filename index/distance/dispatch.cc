#include "index/distance/dispatch.h"

#include <atomic>
#include <cstdlib>
#include <string_view>

namespace furlong::index {
namespace {

InstructionSet detect() {
#if HWY_ARCH_X86_64
  const char* setting = std::getenv("FURLONG_CPU");  // NOLINT(concurrency-mt-unsafe): read once
  const std::string_view most = setting == nullptr ? "" : setting;
  __builtin_cpu_init();
  if (most == "portable" || !__builtin_cpu_supports("avx2") || !__builtin_cpu_supports("bmi2") ||
      !__builtin_cpu_supports("fma")) {
    return InstructionSet::portable;
  }
  const bool has_avx512 =
      __builtin_cpu_supports("avx512vl") && __builtin_cpu_supports("avx512dq") && __builtin_cpu_supports("avx512bw");
  return has_avx512 && most != "avx2" ? InstructionSet::avx512 : InstructionSet::avx2;
#else
  return InstructionSet::portable;
#endif
}

}  // namespace

InstructionSet instruction_set() {
  static std::atomic<int> known = -1;  // a guarded static could stay locked in a forked child
  if (known.load(std::memory_order_relaxed) < 0) known.store(static_cast<int>(detect()), std::memory_order_relaxed);
  return static_cast<InstructionSet>(known.load(std::memory_order_relaxed));
}

}  // namespace furlong::index
