#pragma once

#include <cstdint>
#include <string>

namespace furlong::formats {

// The code point of one of HTML 4's named characters, such as "eacute"; 0 if there is none.
uint32_t html_entity_code(const std::string& name);

}  // namespace furlong::formats
