#pragma once

#include <span>
#include <string>

#include "index/text/hits.h"
#include "index/text/postings.h"
#include "index/text/stemmer.h"
#include "index/text/vocabulary.h"

// Where each word stands. Positions count tokens in document order, so a subtree's are one span, and a position is left
// free between two fields. The attributes of inline markup lie in *holes*, which a phrase steps over. A *glued* word
// is one that markup splits: its pieces have a position each, and it spans them.
namespace furlong::index {

class PositionIndexBuilder {
 public:
  explicit PositionIndexBuilder(size_t places) : begins_(places), ends_(places) {}

  // Each in rising order of position.
  void add(std::string_view token, uint32_t position);
  void add_glued(std::string_view word, Span span);
  void add_hole(Span hole);

  void set_span(Place place, Span span) {
    begins_[place] = span.begin;
    ends_[place] = span.end;
  }

  // With a `language`, words are also listed by their stems.
  void store(const std::string& language, storage::ColumnSet& columns) &&;

 private:
  struct Queued {
    Vocabulary::Key key;
    uint32_t position;
    uint32_t size;
  };

  void add_queued();
  void note(std::string_view token, Vocabulary::Key key, uint32_t position);

  Vocabulary words_;
  Array<uint32_t> word_at_;  // by position
  std::vector<std::pair<uint32_t, Span>> glued_;
  std::vector<Span> holes_;
  Array<uint32_t> begins_;
  Array<uint32_t> ends_;
  std::vector<Queued> queue_;
};

class PositionIndex {
 public:
  explicit PositionIndex(const storage::ColumnSource& columns);

  size_t places() const { return begins_.size(); }
  Span span(Place place) const { return {begins_[place], ends_[place]}; }

  // The last place that begins at `position` or before it, from `from` on. What holds the position is that or above it.
  Place last_before(uint32_t position, Place from = 0) const {
    return static_cast<Place>(gallop(from, places(), [&](size_t i) { return begins_[i] <= position; }) - 1);
  }

  // Folded tokens in a row. With a `stemmer`, each stands for all of its stem, unless it is a prefix.
  Hits find(std::span<const std::string> tokens, bool ends_in_prefix, Stemmer* stemmer) const;

 private:
  struct Cursors {
    size_t hole = 0;
    size_t next = 0;
  };

  Hits hits_of(size_t word) const;
  Hits find_one(const std::string& token, bool is_prefix, Stemmer* stemmer) const;
  void extend(Span hit, const Hits& next, Cursors& cursors, std::vector<Span>& longer) const;
  std::vector<Span> pairs(const Hits& first, const Hits& second) const;

  storage::TextColumn words_;  // sorted
  storage::PackedColumn starts_;
  storage::DeltaColumn positions_;
  storage::DeltaColumn begins_;
  storage::DeltaColumn ends_;
  storage::Column<Span> glued_;
  storage::Column<Span> holes_;
  storage::Column<uint64_t> by_stem_;  // sorted: a stem's hash, then a word
};

}  // namespace furlong::index
