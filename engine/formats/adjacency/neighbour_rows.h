#pragma once

#include "engine/formats/tables/columns.h"

namespace furlong::formats {

// Whether each row is a vertex, and then all its neighbours in one cell, between spaces or commas.
bool lists_neighbours_in_one_cell(Records rows);

}  // namespace furlong::formats
