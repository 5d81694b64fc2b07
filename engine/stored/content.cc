#include "engine/stored/content.h"

namespace furlong::detail {

std::string text_within(const GraphData& graph, VertexId element, bool with_fields) {
  struct Collector {
    bool open(VertexId v, bool is_inline) {
      flow.open(is_inline);
      return with_fields || is_inline || v == top;
    }
    static void attribute(std::string_view /*name*/, std::string_view /*value*/) {}
    void text(std::string_view piece) { flow.add(piece); }
    void close(VertexId /*v*/, bool is_inline) { flow.close(is_inline); }

    VertexId top;
    bool with_fields;
    FlowingText flow;
  } collector{element, with_fields, {}};
  ContentWalk(graph, collector).run(element);
  return std::move(collector.flow.text);
}

VertexId block_around(const GraphData& graph, VertexId v) {
  while (graph.elements && graph.element_view().is_inline(v)) v = graph.tree()->shape.parent(v);
  return v;
}

}  // namespace furlong::detail
