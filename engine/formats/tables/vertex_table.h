#pragma once

#include "engine/formats/import.h"

namespace furlong::formats {

// A table with a header, a column that names vertices, and a column for each property. New names become vertices.
void read_vertex_table(const std::filesystem::path& path, Import& import);

}  // namespace furlong::formats
