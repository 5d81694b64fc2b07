#include "engine/formats/tables/parent_links.h"

#include "engine/formats/input/text_input.h"
#include "engine/formats/input/words.h"

namespace furlong::formats {

void ParentLinks::add(size_t parent, size_t child, std::string_view child_name, size_t line) {
  if (child >= links_.size()) links_.resize(child + 1);
  if (must_be_forest_ && links_[child].parent != kNoParent && links_[child].parent != parent) {
    refuse("{} has another parent on line {}; if the columns are the other way round, change --tree", quote(child_name),
           links_[child].line);
  }
  links_[child] = {parent, line};
}

size_t ParentLinks::add_roots_to(Import& import) {
  links_.resize(import.vertex_count());
  std::vector<size_t> reached_from(links_.size(), kNoParent);
  for (size_t start = 0; start < links_.size(); ++start) {
    if (links_[start].parent == kNoParent) import.add_root(start);
    size_t v = start;
    for (; v != kNoParent && reached_from[v] == kNoParent; v = links_[v].parent) reached_from[v] = start;
    if (must_be_forest_ && v != kNoParent && reached_from[v] == start) return links_[v].line;
  }
  return 0;
}

}  // namespace furlong::formats
