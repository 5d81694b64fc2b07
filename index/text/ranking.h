#pragma once

#include <memory>

#include "index/distance/forest/forest_index.h"
#include "index/text/scope.h"

// Which places a query holds for, and BM25 over them. A collection has several indexes, so matching comes in two steps:
// each index adds to the statistics, and then each is ranked by all of them.
namespace furlong::index {

struct Statistics {
  uint64_t places = 0;
  uint64_t length = 0;
  std::vector<uint64_t> with_term;  // by wanted term
};

class Bm25 {
 public:
  explicit Bm25(const Statistics& statistics);

  double score(size_t term, uint32_t hits, uint32_t length) const {
    return most_[term] * hits / (hits + kSaturation * (1 - kByLength + kByLength * length / mean_length_));
  }

  // No number of hits scores more.
  double most(size_t term) const { return most_[term]; }

 private:
  static constexpr double kSaturation = 1.5;
  static constexpr double kByLength = 0.75;

  std::vector<double> most_;
  double mean_length_;
};

struct Ranked {
  double score;
  Place place;
};

// Keeps the best few of what is offered in document order, and counts all.
class BestPlaces {
 public:
  explicit BestPlaces(size_t wanted) : wanted_(wanted) {}

  size_t total() const { return total_; }

  // `score()` is called only if a place that scores `most` would be kept.
  template <class Score>
  void offer(double most, Score score) {
    ++total_;
    if (best_.size() == wanted_ && most <= best_.front().score) return;
    keep(score());
  }

  // The best first, and ties in document order.
  std::vector<Ranked> take() &&;

 private:
  void keep(Ranked ranked);

  size_t wanted_;
  size_t total_ = 0;
  std::vector<Ranked> best_;  // a heap, the worst on top
};

// A query's terms in one index.
struct FoundTerms {
  std::vector<Hits> wanted;
  std::vector<std::vector<size_t>> clauses;
  std::vector<Hits> excluded;
};

class Matcher {
 public:
  virtual ~Matcher() = default;

  virtual void add_to(Statistics& statistics) const = 0;
  virtual void rank(const Bm25& weights, BestPlaces& best) const = 0;
};

// The members of `scope` for which the query holds. Both must outlive the result.
std::unique_ptr<Matcher> match_members(const FoundTerms& terms, const Scope& scope);

// An index's places as a forest, or each alone if `shape` is null.
struct PlaceTree {
  const PositionIndex& index;
  const ForestView* shape;
  Gaps dead_positions;
  uint64_t live_places;
  uint64_t live_length;

  Place parent(Place place) const { return shape == nullptr ? kNone : shape->parent(place); }

  // The lowest place that holds the hit. `cursor` serves callers whose hits rise.
  Place owner(Span hit, Place& cursor) const {
    Place place = cursor = index.last_before(hit.begin, cursor);
    while (index.span(place).end < hit.end) place = parent(place);
    return place;
  }
};

// The lowest places for which every clause holds, less those with an excluded term. A term's rarity goes by its hits.
std::unique_ptr<Matcher> match_lowest(const FoundTerms& terms, const PlaceTree& tree);

}  // namespace furlong::index
