#include "index/decompose/minimal_sp_tree.h"

#include <span>
#include <utility>

namespace furlong::index {
namespace {

std::vector<SpTreeNode> in_preorder(std::vector<SpTreeNode> nodes) {
  std::vector<SpTreeNode> ordered;
  ordered.reserve(nodes.size());
  std::vector<std::pair<uint32_t, uint32_t*>> stack{{0, nullptr}};  // a node, and its parent's link to it
  while (!stack.empty()) {
    const auto [node, link] = stack.back();
    stack.pop_back();
    if (link != nullptr) *link = static_cast<uint32_t>(ordered.size());
    std::vector<uint32_t>& children = ordered.emplace_back(std::move(nodes[node])).children;
    for (size_t i = children.size(); i-- > 0;) stack.emplace_back(children[i], &children[i]);
  }
  return ordered;
}

}  // namespace

std::vector<SpTreeNode> minimal_sp_tree(const SpTree& tree) {
  struct Place {
    VertexId source;
    VertexId sink;
    uint32_t parent;
  };
  std::vector<SpTreeNode> nodes;
  std::vector<Place> stack{{tree.source, tree.sink, kNone}};
  for (const SpNode node : tree.nodes) {
    auto [source, sink, parent] = stack.back();
    stack.pop_back();
    if (parent == kNone || nodes[parent].type != node.type()) {
      if (parent != kNone) nodes[parent].children.push_back(static_cast<uint32_t>(nodes.size()));
      parent = static_cast<uint32_t>(nodes.size());
      nodes.push_back({node.type(), source, sink, node.type() == SpType::edge ? node.id() : kNone, {}});
    }
    if (node.type() == SpType::edge) continue;
    const bool is_series = node.type() == SpType::series;
    stack.push_back({is_series ? node.id() : source, sink, parent});
    stack.push_back({source, is_series ? node.id() : sink, parent});
  }
  for (size_t i = nodes.size(); i-- > 0;) {
    std::vector<uint32_t>& children = nodes[i].children;
    for (const uint32_t child : children) nodes[i].first_edge = std::min(nodes[i].first_edge, nodes[child].first_edge);
    if (nodes[i].type != SpType::parallel) continue;
    std::sort(children.begin(), children.end(),
              [&](uint32_t a, uint32_t b) { return nodes[a].first_edge < nodes[b].first_edge; });
  }
  return in_preorder(std::move(nodes));
}

std::vector<SpTreeNode> binary_sp_tree(std::vector<SpTreeNode> nodes) {
  for (size_t i = 0; i < nodes.size(); ++i) {
    if (nodes[i].children.size() <= 2) continue;
    const std::vector<uint32_t> children = std::exchange(nodes[i].children, {});
    for (const std::span<const uint32_t> half :
         {std::span(children).first(children.size() / 2), std::span(children).subspan(children.size() / 2)}) {
      nodes[i].children.push_back(half.size() == 1 ? half[0] : static_cast<uint32_t>(nodes.size()));
      if (half.size() == 1) continue;
      EdgeId first_edge = kNone;
      for (const uint32_t child : half) first_edge = std::min(first_edge, nodes[child].first_edge);
      nodes.push_back(
          {nodes[i].type, nodes[half.front()].source, nodes[half.back()].sink, first_edge, {half.begin(), half.end()}});
    }
  }
  return in_preorder(std::move(nodes));
}

}  // namespace furlong::index
