#pragma once

#include <functional>
#include <span>

#include "index/text/postings.h"
#include "index/text/words.h"
#include "storage/columns/text_column.h"

namespace furlong::index {

// Hands over each text of the vertex at a place.
using TextsAt = std::function<void(Place, const std::function<void(std::string_view)>&)>;

// On all threads. `depths` are by place, and empty unless the graph is a forest.
void build_inverted_index(size_t places, const TextsAt& texts_at, const Array<Length>& depths,
                          storage::ColumnSet& columns);

class InvertedIndex {
 public:
  InvertedIndex(const storage::ColumnSource& columns, TextsAt texts_at);

  // Words must be asked for by the rules that indexed them.
  Folding folding() const;

  Length depth(Place place) const { return depths_[place]; }

  // O(log words) for a plain word. A prefix merges its words' lists, and a long unspaced word checks its candidates.
  Postings find(const Term& term) const;

  // The places that match every term.
  Postings find_all(std::span<const Term> terms) const;

 private:
  Postings lists(size_t first_word, size_t end_word) const;
  Postings find_key(std::string_view key) const;
  Postings find_unspaced(const Term& term) const;

  const storage::ColumnSource& columns_;
  TextsAt texts_at_;
  storage::TextColumn words_;  // sorted
  storage::PackedColumn starts_;
  storage::PackedColumn depths_;
};

}  // namespace furlong::index
