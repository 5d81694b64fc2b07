#include "index/text/ranking.h"

#include <cmath>

namespace furlong::index {
namespace {

bool is_better(const Ranked& a, const Ranked& b) {
  return a.score > b.score || (a.score == b.score && a.place < b.place);
}

class MemberMatcher final : public Matcher {
 public:
  MemberMatcher(const FoundTerms& terms, const Scope& scope) : clauses_(terms.clauses), scope_(scope) {
    for (const Hits& hits : terms.wanted) wanted_.push_back(scope.count(hits));
    for (const Hits& hits : terms.excluded) excluded_.push_back(scope.count(hits));
  }

  void add_to(Statistics& statistics) const override {
    statistics.places += scope_.size();
    statistics.length += scope_.total_length();
    for (size_t term = 0; term < wanted_.size(); ++term) statistics.with_term[term] += wanted_[term].size();
  }

  // Each clause moves the candidate on to its next member, until all agree.
  void rank(const Bm25& weights, BestPlaces& best) const override {
    std::vector<Cursor> wanted(wanted_.begin(), wanted_.end());
    std::vector<Cursor> excluded(excluded_.begin(), excluded_.end());
    if (wanted.empty() && excluded.empty()) return;
    for (uint32_t member = 0; member < scope_.size(); ++member) {
      for (size_t agreed = 0, i = 0; agreed < clauses_.size(); i = i + 1 == clauses_.size() ? 0 : i + 1) {
        uint32_t next = kNone;
        for (const size_t term : clauses_[i]) next = std::min(next, wanted[term].seek(member));
        if (next == kNone) return;
        agreed = next == member ? agreed + 1 : 1;
        member = next;
      }
      if (std::ranges::any_of(excluded, [&](Cursor& cursor) { return cursor.seek(member) == member; })) continue;
      double most = 0;
      for (size_t term = 0; term < wanted.size(); ++term)
        most += wanted[term].member == member ? weights.most(term) : 0;
      best.offer(most, [&] {
        double score = 0;
        for (size_t term = 0; term < wanted.size(); ++term) {
          if (wanted[term].member == member)
            score += weights.score(term, wanted[term].hits(), scope_.span(member).size());
        }
        return Ranked{score, scope_.place(member)};
      });
    }
  }

 private:
  struct Cursor {
    explicit Cursor(const std::vector<Scope::Count>& all) : counts(&all), member(all.empty() ? kNone : all[0].member) {}

    uint32_t hits() const { return (*counts)[at].hits; }
    uint32_t seek(uint32_t least) {
      if (member >= least) return member;
      at = gallop(at + 1, counts->size(), [&](size_t i) { return (*counts)[i].member < least; });
      return member = at < counts->size() ? (*counts)[at].member : kNone;
    }

    const std::vector<Scope::Count>* counts;
    size_t at = 0;
    uint32_t member;
  };

  const std::vector<std::vector<size_t>>& clauses_;
  const Scope& scope_;
  std::vector<std::vector<Scope::Count>> wanted_;
  std::vector<std::vector<Scope::Count>> excluded_;
};

class LowestMatcher final : public Matcher {
 public:
  LowestMatcher(const FoundTerms& terms, const PlaceTree& tree) : terms_(terms), tree_(tree) {}

  void add_to(Statistics& statistics) const override {
    statistics.places += tree_.live_places;
    statistics.length += tree_.live_length;
    for (size_t term = 0; term < terms_.wanted.size(); ++term)
      statistics.with_term[term] += terms_.wanted[term].size() - dead_among(terms_.wanted[term]);
  }

  void rank(const Bm25& weights, BestPlaces& best) const override {
    std::vector<Span> wanted(terms_.wanted.size());
    std::vector<Span> excluded(terms_.excluded.size());
    for (const auto& [place, span] : lowest_places()) {
      bool is_excluded = false;
      for (size_t term = 0; term < excluded.size(); ++term)
        is_excluded |= (excluded[term] = terms_.excluded[term].within(span, excluded[term].end)).size() > 0;
      if (is_excluded) continue;
      double most = 0;
      for (size_t term = 0; term < wanted.size(); ++term) {
        wanted[term] = terms_.wanted[term].within(span, wanted[term].end);
        most += wanted[term].size() > 0 ? weights.most(term) : 0;
      }
      best.offer(most, [&, own = place, length = span.size()] {
        double score = 0;
        for (size_t term = 0; term < wanted.size(); ++term) score += weights.score(term, wanted[term].size(), length);
        return Ranked{score, own};
      });
    }
  }

 private:
  size_t dead_among(const Hits& hits) const {
    const std::vector<Span>& gaps = tree_.dead_positions.spans();
    size_t dead = 0;
    if (hits.size() < gaps.size()) {
      hits.for_each([&](Span hit) { dead += tree_.dead_positions.contains(hit.begin) ? 1 : 0; });
      return dead;
    }
    Span found;
    for (const Span gap : gaps) dead += (found = hits.within(gap, found.end)).size();
    return dead;
  }

  // From each hit of the rarest clause, up to the first place that holds each other clause's hit before it or after.
  std::vector<std::pair<Place, Span>> lowest_places() const {
    std::vector<Hits> clauses;
    for (const std::vector<size_t>& clause : terms_.clauses) {
      std::vector<Hits> alternatives;
      alternatives.reserve(clause.size());
      for (const size_t term : clause) alternatives.push_back(terms_.wanted[term]);
      clauses.push_back(Hits::of_any(std::move(alternatives)));
    }
    std::vector<std::pair<Place, Span>> found;
    if (clauses.empty()) return found;
    std::ranges::sort(clauses, {}, &Hits::size);
    std::vector<size_t> after(clauses.size());
    Place cursor = 0;
    clauses[0].for_each([&](Span hit) {
      if (tree_.dead_positions.contains(hit.begin)) return;
      Place place = tree_.owner(hit, cursor);
      Span span = tree_.index.span(place);
      for (size_t i = 1; i < clauses.size(); ++i) {
        const size_t next = after[i] = clauses[i].seek(hit.begin, after[i]);
        const Span later = clauses[i][std::min(next, clauses[i].size() - 1)];
        const Span earlier = clauses[i][std::max<size_t>(next, 1) - 1];
        while (!span.holds(later) && !span.holds(earlier)) {
          if ((place = tree_.parent(place)) == kNone) return;
          span = tree_.index.span(place);
        }
      }
      if (!found.empty() && place <= found.back().first) return;  // it is above the last, or the same
      if (!found.empty() && found.back().second.holds(span)) found.pop_back();
      found.emplace_back(place, span);
    });
    return found;
  }

  const FoundTerms& terms_;
  const PlaceTree& tree_;
};

}  // namespace

// One is added to the odds, so that a term in most places still counts for a little.
Bm25::Bm25(const Statistics& statistics)
    : mean_length_(std::max(
          static_cast<double>(statistics.length) / std::max(static_cast<double>(statistics.places), 1.0), 1e-9)) {
  for (const uint64_t count : statistics.with_term) {
    const auto with = static_cast<double>(std::min(count, statistics.places));
    const double odds = (static_cast<double>(statistics.places) - with + 0.5) / (with + 0.5);
    most_.push_back((kSaturation + 1) * std::log1p(odds));
  }
}

void BestPlaces::keep(Ranked ranked) {
  if (best_.size() == wanted_) {
    if (!is_better(ranked, best_.front())) return;
    std::pop_heap(best_.begin(), best_.end(), is_better);
    best_.pop_back();
  }
  best_.push_back(ranked);
  std::push_heap(best_.begin(), best_.end(), is_better);
}

std::vector<Ranked> BestPlaces::take() && {
  std::sort_heap(best_.begin(), best_.end(), is_better);
  return std::move(best_);
}

std::unique_ptr<Matcher> match_members(const FoundTerms& terms, const Scope& scope) {
  return std::make_unique<MemberMatcher>(terms, scope);
}
std::unique_ptr<Matcher> match_lowest(const FoundTerms& terms, const PlaceTree& tree) {
  return std::make_unique<LowestMatcher>(terms, tree);
}

}  // namespace furlong::index
