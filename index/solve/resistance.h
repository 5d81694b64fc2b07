#pragma once

#include "index/solve/problem.h"

namespace furlong::index {

// Between the two terminals, in steps, with lengths as ohms; infinity across components. Lengths are not negative, and
// direction is ignored. It is a ratio, so it is computed in floating point. O(n + m).
long double effective_resistance(const Instance& instance);

}  // namespace furlong::index
