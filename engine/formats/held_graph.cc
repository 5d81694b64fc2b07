#include "engine/formats/held_graph.h"

#include <set>

#include "engine/formats/input/text_input.h"
#include "engine/formats/input/words.h"

namespace furlong::formats {

void HeldGraph::name_by(const std::string& key, std::vector<std::string>& names) {
  std::set<std::string> keys;
  for (const auto& [v, property] : vertex_properties) keys.insert(property.key);
  const auto found =
      keys.contains(key) ? keys.find(key) : std::find_if(keys.begin(), keys.end(), [&](const auto& each) {
        return ascii_lower(each) == ascii_lower(key);
      });
  if (found == keys.end() && ascii_lower(key) == "id") return;
  if (found == keys.end()) {
    refuse("no vertex has the property {} that --names names{}", quote(key),
           keys.empty() ? "" : "; they have " + quote_list({keys.begin(), keys.end()}));
  }
  std::vector<std::string> ids = names;
  for (const auto& [v, property] : vertex_properties) {
    if (property.key == *found && !property.value.empty()) names[v] = property.value;
  }
  for (size_t v = 0; v < names.size() && !keys.contains("id"); ++v) {
    if (names[v] != ids[v]) vertex_properties.push_back({v, {"id", std::move(ids[v])}});
  }
}

}  // namespace furlong::formats
