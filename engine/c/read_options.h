#pragma once

#include "furlong/formats.h"

namespace furlong::c {

// From keys and values in turn and then null, as furlong/c.h describes them. `pairs` may be null.
ReadOptions read_options_of(const char* const* pairs);

}  // namespace furlong::c
