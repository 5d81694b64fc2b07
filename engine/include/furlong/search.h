#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "furlong/graph.h"

// Keyword search. A word is a maximal run of letters, marks and digits, folded for case and accents; "word*" is a
// prefix. A vertex matches the words of its name and property values; an XML element those of its tag's local name, its
// attribute values and its own text. Without ExtraIndex::keywords, a snapshot's first call reads all of its text.
namespace furlong {

/// A vertex is full if its subtree matches every word.
enum class Semantics {
  slca,    ///< Full vertices with no full descendant. For forests and documents.
  elca,    ///< Vertices that stay full without the subtrees of their full descendants. Likewise.
  rooted,  ///< Every vertex that reaches all the words: downwards in a rooted forest, else along edges.
};

struct SearchOptions {
  std::optional<Semantics> semantics;  ///< By default slca if the graph has roots, else rooted.
  size_t top = 10;                     ///< 0 is all.
};

/// A word's nearest match from a result.
struct Match {
  std::string word;
  Vertex vertex;
  Distance distance;
};

struct SearchResult {
  Vertex vertex;
  Distance score;  ///< The sum of the matches' distances.
  std::vector<Match> matches;
  std::string snippet;  ///< Plain text around the matches.
};

/// Lowest score first, ties in document order. Throws `bad_input` if the query has no word.
FURLONG_API std::vector<SearchResult> search(const Graph& graph, std::string_view query,
                                             const SearchOptions& options = {});

struct Neighbor {
  Vertex vertex;
  Distance distance;
};

/// The `top` vertices that match every word of `query` and are nearest to `from`; 0 is all that it reaches.
FURLONG_API std::vector<Neighbor> nearest(const Graph& graph, Vertex from, std::string_view query, size_t top = 10);

}  // namespace furlong
