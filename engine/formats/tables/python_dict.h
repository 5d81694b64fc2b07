#pragma once

#include <string_view>
#include <vector>

#include "furlong/graph.h"

namespace furlong::formats {

// Adds the entries of "{'weight': 2, 'kind': 'rail'}", with which NetworkX ends each line of an edge list.
void read_python_dict(std::string_view text, std::vector<Property>& properties);

}  // namespace furlong::formats
