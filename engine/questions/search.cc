#include "furlong/search.h"

#include <fmt/core.h>

#include "engine/basics/checks.h"
#include "engine/basics/unicode.h"
#include "engine/stored/keywords.h"
#include "index/text/graph_search.h"
#include "index/text/tree_search.h"

namespace furlong {
namespace {

using detail::GraphData;
using index::Length;
using index::Nearby;
using index::Place;

constexpr size_t kMostWords = 64;

// A word's surroundings, cut at spaces where there are any and never within a character.
std::string excerpt(std::string_view text, const index::Word& word) {
  constexpr size_t kContext = 60;
  size_t begin = word.begin - std::min(word.begin, kContext);
  size_t end = std::min(text.size(), word.end + kContext);
  if (const size_t space = text.find(' ', begin); begin > 0 && space < word.begin) begin = space + 1;
  if (const size_t space = text.rfind(' ', end);
      end < text.size() && space != std::string_view::npos && space >= word.end)
    end = space;
  const auto is_within_character = [&](size_t at) { return at < text.size() && (text[at] & 0xC0) == 0x80; };
  while (is_within_character(begin)) ++begin;
  while (is_within_character(end)) --end;
  return fmt::format("{}{}{}", begin > 0 ? "\u2026" : "", text.substr(begin, end - begin),
                     end < text.size() ? "\u2026" : "");
}

class Query {
 public:
  Query(const Graph& graph, std::string_view text)
      : data_(GraphData::of(graph)),
        terms_(index::parse_query(text)),
        index_(data_.extra_part(ExtraIndex::keywords), detail::texts_of(data_)) {
    if (terms_.empty())
      throw Error(ErrorCode::bad_input, fmt::format("{} has no word to search for", detail::quote(text)));
    if (terms_.size() > kMostWords)
      throw Error(ErrorCode::limit, fmt::format("a query can have at most {} words", kMostWords));
  }

  std::vector<SearchResult> search(Semantics semantics, size_t top) {
    for (const index::Term& term : terms_) lists_.push_back(index_.find(term));
    const bool follows_edges = semantics == Semantics::rooted && (!data_.info.rooted || data_.has_links());
    std::vector<Nearby> scored = follows_edges ? score_along_edges() : score_in_tree(semantics, top);
    keep_best(scored, top);
    std::vector<SearchResult> results;
    results.reserve(scored.size());
    for (const Nearby& each : scored) results.push_back(describe(each));
    return results;
  }

  std::vector<Neighbor> nearest(const Graph& graph, Vertex from, size_t top) const {
    const index::Postings list = index_.find_all(terms_);
    std::vector<Nearby> found;
    if (data_.tree() != nullptr && !data_.has_links() && !data_.info.directed && !data_.has_negative_length) {
      found = index::nearest_in_tree(
          data_.tree()->shape, list, detail::place_of(data_, data_.id(from)),
          [&](Place place) { return index_.depth(place); }, top == 0 ? SIZE_MAX : top);
    } else {
      std::vector<Vertex> matches(list.size());
      for (size_t i = 0; i < list.size(); ++i) matches[i] = vertex(list[i]);
      graph.matrix({&from, 1}, matches, [&](size_t /*row*/, std::span<const Distance> distances) {
        for (size_t i = 0; i < list.size(); ++i) {
          if (distances[i].reachable()) found.push_back({distances[i].digits(), list[i]});
        }
      });
      keep_best(found, top);
    }
    std::vector<Neighbor> neighbors(found.size());
    std::transform(found.begin(), found.end(), neighbors.begin(), [&](Nearby each) {
      return Neighbor{vertex(each.place), data_.scale.distance(each.distance)};
    });
    return neighbors;
  }

 private:
  Vertex vertex(Place place) const { return data_.vertex(detail::vertex_at_place(data_, place)); }

  static void keep_best(std::vector<Nearby>& all, size_t top) {
    const size_t kept = top == 0 ? all.size() : std::min(top, all.size());
    std::partial_sort(all.begin(), all.begin() + static_cast<ptrdiff_t>(kept), all.end());
    all.resize(kept);
  }

  template <class DistanceFor>
  Length sum(DistanceFor distance_for) const {
    detail::Wide total = 0;
    for (size_t k = 0; k < lists_.size(); ++k) total += distance_for(k);
    if (total >= index::kInfinite || total <= -index::kInfinite)
      throw Error(ErrorCode::limit, "the score has too many digits; search for fewer words");
    return static_cast<Length>(total);
  }

  // `at` is a cursor in the list, for callers whose places rise.
  Nearby nearest_below(Place top, size_t k, size_t& at) const {
    const index::Postings& list = lists_[k];
    at = list.seek(top, at);
    const size_t best = list.shallowest(at, list.seek(data_.tree()->shape.last_descendant(top) + 1, at));
    return {list.depth(best) - index_.depth(top), list[best]};
  }

  std::vector<Nearby> score_in_tree(Semantics semantics, size_t top) const {
    const index::ForestView& forest =
        data_.require_tree(semantics == Semantics::slca ? "slca search" : "elca search").shape;
    std::vector<Nearby> scored;
    std::vector<size_t> at(lists_.size());
    size_t unbeatable = 0;
    // Ties go by document order, so nothing after `top` scores of zero can count.
    const auto score = [&](Place place) {
      scored.push_back({sum([&](size_t k) { return nearest_below(place, k, at[k]).distance; }), place});
      unbeatable += scored.back().distance == 0 && !data_.has_negative_length ? 1 : 0;
      return top == 0 || unbeatable < top;
    };
    if (semantics == Semantics::slca) {
      index::for_each_smallest_full(forest, lists_, score);
      return scored;
    }
    for (const Place place :
         (semantics == Semantics::elca ? index::exclusively_full : index::all_full)(forest, lists_)) {
      if (!score(place)) break;
    }
    return scored;
  }

  std::vector<Nearby> score_along_edges() {
    std::vector<Nearby> scored;
    for (const index::Postings& list : lists_) {
      if (list.size() == 0) return scored;
      std::vector<index::VertexId> targets(list.size());
      for (size_t i = 0; i < list.size(); ++i) targets[i] = detail::vertex_at_place(data_, list[i]);
      along_edges_.push_back(index::nearest_targets(data_.edges, targets));
    }
    for (index::VertexId v = 0; v < data_.info.vertices; ++v) {
      if (std::any_of(along_edges_.begin(), along_edges_.end(),
                      [&](const auto& nearest) { return nearest[v].target == index::kNone; }))
        continue;
      scored.push_back({sum([&](size_t k) { return along_edges_[k][v].distance; }), detail::place_of(data_, v)});
    }
    return scored;
  }

  Nearby match(Place place, size_t k) const {
    if (size_t at = 0; along_edges_.empty()) return nearest_below(place, k, at);
    const index::NearestTarget& found = along_edges_[k][detail::vertex_at_place(data_, place)];
    return {found.distance, detail::place_of(data_, found.target)};
  }

  SearchResult describe(Nearby scored) const {
    SearchResult result{vertex(scored.place), data_.scale.distance(scored.distance), {}, {}};
    for (size_t k = 0; k < terms_.size(); ++k) {
      const Nearby found = match(scored.place, k);
      result.matches.push_back({terms_[k].folded + (terms_[k].is_prefix ? "*" : ""), vertex(found.place),
                                data_.scale.distance(found.distance)});
      bool is_shown = false;
      index::for_each_word(result.snippet, [&](const index::Word& word) { is_shown |= terms_[k].matches(word); });
      detail::texts_of(data_)(found.place, [&](std::string_view text) {
        if (is_shown) return;
        index::for_each_word(text, [&](const index::Word& word) {
          if (is_shown || !terms_[k].matches(word)) return;
          result.snippet += (result.snippet.empty() ? "" : " | ") + excerpt(text, word);
          is_shown = true;
        });
      });
    }
    return result;
  }

  const GraphData& data_;
  std::vector<index::Term> terms_;
  index::InvertedIndex index_;
  std::vector<index::Postings> lists_;
  std::vector<std::vector<index::NearestTarget>> along_edges_;  // for each term, if the search runs that way
};

}  // namespace

std::vector<SearchResult> search(const Graph& graph, std::string_view query, const SearchOptions& options) {
  if (options.semantics) detail::require_choice(*options.semantics, Semantics::rooted, "Semantics");
  return Query(graph, query)
      .search(options.semantics.value_or(graph.info().rooted ? Semantics::slca : Semantics::rooted), options.top);
}

std::vector<Neighbor> nearest(const Graph& graph, Vertex from, std::string_view query, size_t top) {
  return Query(graph, query).nearest(graph, from, top);
}

}  // namespace furlong
