#pragma once

#include "engine/formats/import.h"
#include "engine/formats/input/text_input.h"

namespace furlong::formats {

// NCBI's names.dmp: gives each known taxon its `name` and `common_name`, both of which find it.
void read_taxon_names(TextInput& input, Import& import);

}  // namespace furlong::formats
