#pragma once

#include <memory>
#include <span>
#include <tuple>

#include "index/distance/distance_index.h"
#include "index/graph/work.h"

// Questions about all distances at once. A pair is two different vertices with a path, in order only if the graph is
// directed. No length is negative.
namespace furlong::index {

struct LongestPair {
  Length length = -1;  // -1 if there is no pair
  VertexId from = kNone;
  VertexId to = kNone;

  void offer(const LongestPair& other) {
    if (std::tie(other.length, from, to) > std::tie(length, other.from, other.to)) *this = other;
  }
};

struct PairSummary {
  LongestPair longest;
  uint64_t pairs = 0;
  Wide total = 0;

  void add(const PairSummary& other) {
    longest.offer(other.longest);
    pairs += other.pairs;
    total += other.total;
  }
};

// O(n).
PairSummary summarize_forest(const EdgeList& graph);

// For treewidth 2. O(n log^2 n).
PairSummary summarize_by_separators(const EdgeList& graph, const Work& work);

// For any graph: one row of `distances` for each vertex.
PairSummary summarize_by_rows(const DistanceIndex& distances, bool directed, const Work& work);

// For any graph. Takes and Kosters' bounds on eccentricities spare most rows, except where those are all alike.
LongestPair find_diameter(const EdgeList& graph, const DistanceIndex& distances, const Work& work);

class PairCounter {
 public:
  virtual ~PairCounter() = default;

  // For each i below `count`, the number of pairs at least first + i * step apart.
  virtual std::vector<uint64_t> count_from(Length first, Length step, size_t count) const = 0;

  // How many thresholds cost no more than one.
  virtual size_t thresholds_at_once() const = 0;
};

// O(n log n) space, and O(n log^2 n) for each threshold.
std::unique_ptr<PairCounter> count_by_separators(const EdgeList& graph, const Work& work);

// A call reads every row again.
std::unique_ptr<PairCounter> count_by_rows(const DistanceIndex& distances, bool directed, const Work& work);

// For each rank, from 1 to the number of pairs, the distance that is so far from the top.
std::vector<Length> select_longest(const PairCounter& counter, Length diameter, std::span<const uint64_t> ranks,
                                   const Work& work);

}  // namespace furlong::index
