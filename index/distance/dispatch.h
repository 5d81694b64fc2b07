#pragma once

#include <hwy/detect_targets.h>

// Picks among the copies of a function that <hwy/foreach_target.h> compiled. Highway's own dispatch needs its shared
// library, which spends milliseconds calibrating a timer whenever a process loads it.
namespace furlong::index {

enum class InstructionSet { portable, avx2, avx512 };

// The best that this processor has, unless FURLONG_CPU says "portable" or "avx2".
InstructionSet instruction_set();

}  // namespace furlong::index

#if HWY_ARCH_X86_64 && (HWY_TARGETS & HWY_AVX2) && (HWY_TARGETS & HWY_AVX3)
#define FURLONG_DISPATCH(function)                                 \
  (instruction_set() == InstructionSet::avx512 ? &N_AVX3::function \
   : instruction_set() == InstructionSet::avx2 ? &N_AVX2::function \
                                               : &HWY_STATIC_DISPATCH(function))
#else
#define FURLONG_DISPATCH(function) (&HWY_STATIC_DISPATCH(function))
#endif
