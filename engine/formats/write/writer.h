#pragma once

#include <fmt/format.h>

#include <functional>
#include <string>
#include <string_view>

#include "furlong/formats.h"

namespace furlong::formats {

// What every writer is given: the graph, buffered output, and a way to say what is lost.
class Writer {
 public:
  Writer(const Graph& source, const std::function<void(std::string_view)>& sink, const NoteCallback& on_note)
      : graph(source), sink_(sink), note_(on_note) {}

  const Graph& graph;

  template <class... Arguments>
  void print(fmt::format_string<Arguments...> format, Arguments&&... arguments) {
    fmt::format_to(std::back_inserter(buffer_), format, std::forward<Arguments>(arguments)...);
    if (buffer_.size() >= size_t{1} << 16) flush();
  }

  void flush();
  void note(const std::string& text) const;

  // Notes each of these that the graph has.
  enum Lost : unsigned { kVertexProperties = 1, kEdgeProperties = 2, kRoots = 4, kDirection = 8 };
  void drops(unsigned lost) const;

  void for_each_vertex(const std::function<void(Vertex)>& visit) const;
  void for_each_edge(const std::function<void(const Edge&)>& visit) const;

  // The key under which to write an edge property: another, with a note, if a reader would take it for one of
  // `reserved`, which are in lower case.
  std::function<std::string(const std::string&)> edge_key_avoiding(const std::vector<std::string>& reserved) const;

 private:
  const std::function<void(std::string_view)>& sink_;
  const NoteCallback& note_;
  std::string buffer_;
};

void write_edge_list(Writer& out);
void write_csv(Writer& out);
void write_dimacs(Writer& out);
void write_graphml(Writer& out);
void write_dot(Writer& out);
void write_newick(Writer& out);
void write_node_link(Writer& out);

}  // namespace furlong::formats
