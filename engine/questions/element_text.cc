#include <fmt/core.h>

#include <set>

#include "engine/basics/xml_text.h"
#include "engine/stored/collection.h"
#include "engine/stored/content.h"
#include "furlong/search.h"

namespace furlong {
namespace {

using index::VertexId;

// A reader checks names, but a builder or an update takes any key.
std::string_view xml_name(std::string_view name) {
  const auto is_letter = [](char c) {
    return (c & 0x80) != 0 || c == '_' || c == ':' || (detail::ascii_lower(c) >= 'a' && detail::ascii_lower(c) <= 'z');
  };
  const auto may_follow = [&](char c) { return is_letter(c) || c == '-' || c == '.' || (c >= '0' && c <= '9'); };
  if (!name.empty() && is_letter(name[0]) && std::ranges::all_of(name, may_follow)) return name;
  throw Error(ErrorCode::unsupported, fmt::format("{} cannot be a name in XML", detail::quote(name)));
}

class XmlWriter {
 public:
  XmlWriter(const detail::GraphData& graph, VertexId top) : graph_(graph), top_(top) {}

  // The top also declares what it has inherited.
  bool open(VertexId v, bool /*is_inline*/) {
    end_start_tag();
    xml.append("<").append(xml_name(graph_.element_view().tag(v)));
    is_in_start_tag_ = true;
    std::set<std::string> declared;
    for (VertexId at = v; at != index::kNone; at = v == top_ ? graph_.tree()->shape.parent(at) : index::kNone) {
      for (const detail::Namespace& each : graph_.element_view().namespaces(at)) {
        if (declared.insert(each.prefix).second)
          attribute(each.prefix.empty() ? "xmlns" : "xmlns:" + each.prefix, each.uri);
      }
    }
    return true;
  }

  void attribute(std::string_view name, std::string_view value) {
    xml += fmt::format(" {}=\"{}\"", xml_name(name), detail::xml_escaped(value));
  }

  void text(std::string_view piece) {
    end_start_tag();
    xml += detail::xml_escaped(piece);
  }

  void close(VertexId v, bool /*is_inline*/) {
    xml += std::exchange(is_in_start_tag_, false) ? "/>" : "</" + graph_.element_view().tag(v) + ">";
  }

  std::string xml;

 private:
  void end_start_tag() { xml += std::exchange(is_in_start_tag_, false) ? ">" : ""; }

  const detail::GraphData& graph_;
  VertexId top_;
  bool is_in_start_tag_ = false;
};

std::pair<const detail::GraphData&, VertexId> stored_element(const Graph& graph, Vertex element) {
  const detail::GraphData& whole = detail::GraphData::of(graph);
  if (!whole.elements) {
    throw Error(ErrorCode::unsupported,
                fmt::format("graph {} is no XML document, so its vertices have properties and no text",
                            detail::quote(whole.info.name)));
  }
  detail::require_placings(whole, "an element's whole text");
  const detail::Run run = whole.run_of(whole.id(element));
  return {run.data, run.local(whole.id(element))};
}

}  // namespace

std::string element_text(const Graph& graph, Vertex element) {
  const auto [data, v] = stored_element(graph, element);
  return detail::text_within(data, v, true);
}

std::string element_xml(const Graph& graph, Vertex element) {
  const auto [data, v] = stored_element(graph, element);
  XmlWriter writer(data, v);
  detail::ContentWalk(data, writer).run(v);
  return std::move(writer.xml);
}

}  // namespace furlong
