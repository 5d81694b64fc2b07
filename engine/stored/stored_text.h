#pragma once

#include <map>
#include <mutex>

#include "engine/stored/graph_data.h"
#include "index/text/ranking.h"

namespace furlong::detail {

// Adds the positions of a graph's words to `columns`. A place there is a vertex's id. Returns each word that markup
// splits, with the lowest element that holds all of it, sorted.
std::vector<std::pair<VertexId, std::string>> index_positions(const GraphData& graph, storage::ColumnSet& columns);

// A text with the positions of its words, as index_positions() gave them.
struct Passage {
  struct Token {
    uint32_t position;
    size_t begin;  // in the text
    size_t end;
  };

  std::string attribute;  // its name, if the text is one's value
  std::string text;
  std::vector<Token> tokens;
};

// A name without its prefix will do, in any case of ASCII.
bool is_called(std::string_view name, std::string_view wanted);

// The positions of one graph, or run, and what its snapshot has prepared for asking them. Thread-safe.
class StoredText {
 public:
  explicit StoredText(const GraphData& graph);

  const index::PlaceTree& places() const { return places_; }

  bool has_tag(std::string_view name) const { return !tags_called(name).empty(); }
  bool has_attribute(std::string_view name) const;

  // The live elements of that name. The first call for it reads every element's tag.
  std::shared_ptr<const index::Scope> elements_called(std::string_view name) const;

  // Those that lie inside an element, or an attribute, of that name.
  index::Hits inside(std::string_view name, const index::Hits& hits) const;

  // The attribute, or the block of text, in which a hit lies.
  Passage passage_around(index::Span hit) const;

 private:
  std::vector<uint32_t> tags_called(std::string_view name) const;
  std::vector<Passage> passages_of(VertexId v, bool with_text) const;

  const GraphData& graph_;
  index::PositionIndex index_;
  index::PlaceTree places_;
  mutable MadeOnce<std::multimap<std::string, uint32_t>> tags_;  // by local name, in lower case
  mutable MadeOnce<std::vector<std::string>> keys_;
  mutable std::mutex mutex_;
  mutable std::map<std::vector<uint32_t>, std::shared_ptr<const index::Scope>> scopes_;
};

}  // namespace furlong::detail
