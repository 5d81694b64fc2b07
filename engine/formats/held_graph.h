#pragma once

#include <deque>
#include <string>
#include <vector>

#include "furlong/builder.h"

namespace furlong::formats {

// What is known of a graph whose vertices may yet be renamed, which a GraphBuilder does not allow.
struct HeldGraph {
  struct Edge {
    size_t source;
    size_t target;
    Distance length;
    Direction direction;
    std::vector<Property> properties;
  };

  // Each vertex with that property takes its value for a name, and keeps its old name as the property "id".
  void name_by(const std::string& key, std::vector<std::string>& names);

  std::deque<Edge> edges;
  std::deque<std::pair<size_t, Property>> vertex_properties;
};

}  // namespace furlong::formats
