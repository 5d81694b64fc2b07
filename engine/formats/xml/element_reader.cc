#include "engine/formats/xml/element_reader.h"

#include "engine/formats/input/words.h"

namespace furlong::formats {

std::optional<std::string_view> Element::find(std::string_view attribute) const {
  return find_attribute(attributes, attribute);
}

std::string_view Element::required(std::string_view attribute) const {
  const std::optional<std::string_view> value = find(attribute);
  if (!value) refuse("the {} has no {}", name, attribute);
  return *value;
}

void Element::require_root(std::string_view root) const {
  if (path.names.size() == 1 && name != root) refuse("the root element is {}, not '{}'", quote(name), root);
}

void ElementReader::start(XmlName element, std::span<const XmlAttribute> attributes) {
  path_.names.emplace_back(element.local);
  require_depth(path_.names.size(), "elements");
  text_.clear();
  if (on_start_) on_start_({element.local, attributes, path_});
}

void ElementReader::text(std::string_view piece) {
  for (const char c : piece) append_bounded(text_, c);
}

void ElementReader::end() {
  if (on_end_) on_end_(path_, text_);
  text_.clear();
  path_.names.pop_back();
}

}  // namespace furlong::formats
