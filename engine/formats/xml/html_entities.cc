#include "engine/formats/xml/html_entities.h"

#include <libxml/HTMLparser.h>

namespace furlong::formats {

// libxml2 2.15 deprecates its table of entities, and offers no other.
#pragma GCC diagnostic push
#pragma GCC diagnostic ignored "-Wdeprecated-declarations"
uint32_t html_entity_code(const std::string& name) {
  const htmlEntityDesc* known = htmlEntityLookup(reinterpret_cast<const xmlChar*>(name.c_str()));
  return known == nullptr ? 0 : known->value;
}
#pragma GCC diagnostic pop

}  // namespace furlong::formats
