#include <fmt/core.h>

#include <numeric>

#include "engine/questions/results.h"
#include "engine/stored/content.h"
#include "engine/stored/stored_text.h"
#include "furlong/search.h"
#include "index/text/query_syntax.h"

namespace furlong {
namespace {

using detail::Passage;
using index::Hits;
using index::Span;

size_t code_points(std::string_view text) {
  return static_cast<size_t>(std::ranges::count_if(text, [](char c) { return (c & 0xC0) != 0x80; }));
}

// Shows the first hit of each term that is not shown yet, the rarest first, and marks all hits that come along.
class SnippetMaker {
 public:
  SnippetMaker(const detail::StoredText& text, const std::vector<Hits>& terms, Span within)
      : text_(text), terms_(terms), within_(within), is_shown_(terms.size()) {}

  void make(std::span<const size_t> rarest_first, QueryResult& result) {
    constexpr size_t kMostExcerpts = 3;
    for (const size_t term : rarest_first) {
      if (is_shown_[term] || excerpts_.size() == kMostExcerpts) continue;
      if (const Span hits = terms_[term].within(within_); hits.size() > 0) add_excerpt(terms_[term][hits.begin]);
    }
    std::ranges::sort(excerpts_, {}, &Marked::position);
    for (const Marked& excerpt : excerpts_) {
      result.snippet += result.snippet.empty() ? "" : " | ";
      const size_t before = code_points(result.snippet);
      for (const Highlight& bytes : excerpt.marks) {
        const std::string_view shown = excerpt.shown;
        result.highlights.push_back(
            {before + code_points(shown.substr(0, bytes.begin)), before + code_points(shown.substr(0, bytes.end))});
      }
      result.snippet += excerpt.shown;
    }
  }

 private:
  struct Marked {
    uint32_t position;
    std::string shown;
    std::vector<Highlight> marks;  // in bytes
  };

  // In the passage's text. Empty unless the hit starts and ends there.
  static std::optional<Highlight> bytes_of(const Passage& passage, Span hit) {
    const auto token_at = [&](uint32_t position) {
      const auto found = std::ranges::lower_bound(passage.tokens, position, {}, &Passage::Token::position);
      return found != passage.tokens.end() && found->position == position ? &*found : nullptr;
    };
    const Passage::Token* first = token_at(hit.begin);
    const Passage::Token* last = token_at(hit.end - 1);
    return first != nullptr && last != nullptr ? std::optional(Highlight{first->begin, last->end}) : std::nullopt;
  }

  void add_excerpt(Span hit) {
    const Passage passage = text_.passage_around(hit);
    const std::optional<Highlight> own = bytes_of(passage, hit);
    if (!own) return;
    detail::Excerpt excerpt(passage.text, own->begin, own->end);
    const auto first = std::ranges::lower_bound(passage.tokens, excerpt.begin, {}, &Passage::Token::begin);
    const auto last = std::prev(std::ranges::upper_bound(passage.tokens, excerpt.end, {}, &Passage::Token::end));
    std::vector<std::pair<size_t, size_t>> marks;
    for (size_t term = 0; term < terms_.size(); ++term) {
      const Span hits = terms_[term].within({first->position, last->position + 1});
      for (size_t i = hits.begin; i < hits.end; ++i) {
        const std::optional<Highlight> bytes = bytes_of(passage, terms_[term][i]);
        if (bytes) marks.emplace_back(excerpt.moved(bytes->begin), excerpt.moved(bytes->end));
        if (bytes) is_shown_[term] = true;
      }
    }
    std::sort(marks.begin(), marks.end());
    Marked& marked = excerpts_.emplace_back(Marked{hit.begin, std::move(excerpt.shown), {}});
    for (const auto& [begin, end] : marks) {
      if (marked.marks.empty() || marked.marks.back().end < begin) marked.marks.push_back({begin, end});
      marked.marks.back().end = std::max(marked.marks.back().end, end);
    }
  }

  const detail::StoredText& text_;
  const std::vector<Hits>& terms_;
  Span within_;
  std::vector<bool> is_shown_;
  std::vector<Marked> excerpts_;
};

// One run's share of a query.
struct Matching {
  Matching(const detail::StoredText& stored, const index::ParsedQuery& parsed, const std::string& in,
           index::Stemmer* stemmer)
      : text(stored) {
    const auto find = [&](const index::QueryTerm& term) {
      Hits hits = text.places().index.find(term.tokens, term.ends_in_prefix, stemmer);
      return term.field.empty() ? std::move(hits) : text.inside(term.field, hits);
    };
    for (const index::QueryTerm& term : parsed.wanted) terms.wanted.push_back(find(term));
    for (const index::QueryTerm& term : parsed.excluded) terms.excluded.push_back(find(term));
    terms.clauses = parsed.clauses;
    if (!in.empty()) scope = text.elements_called(in);
    matcher = scope ? index::match_members(terms, *scope) : index::match_lowest(terms, text.places());
  }

  const detail::StoredText& text;
  index::FoundTerms terms;
  std::shared_ptr<const index::Scope> scope;
  std::unique_ptr<index::Matcher> matcher;
};

index::ParsedQuery parse(std::string_view text, bool wants_any, const std::vector<detail::Run>& runs) {
  index::ParsedQuery parsed = index::parse_full_query(text, [&](std::string_view name) {
    return std::ranges::any_of(runs, [&](const detail::Run& run) {
      return run.data.text().has_tag(name) || run.data.text().has_attribute(name);
    });
  });
  if (wants_any && !parsed.wanted.empty()) {
    parsed.clauses.assign(1, std::vector<size_t>(parsed.wanted.size()));
    std::iota(parsed.clauses[0].begin(), parsed.clauses[0].end(), 0);
  }
  return parsed;
}

}  // namespace

QueryPage query(const Graph& graph, std::string_view text, const QueryOptions& options) {
  const detail::GraphData& whole = detail::GraphData::of(graph);
  if (!options.in.empty() && !whole.elements)
    throw Error(ErrorCode::unsupported, fmt::format("graph {} is no XML document, so it has no tags to ask within",
                                                    detail::quote(whole.info.name)));
  const std::vector<detail::Run> runs = whole.runs();
  const index::ParsedQuery parsed = parse(text, options.any, runs);
  const auto stemmer = whole.info.language.empty() ? nullptr : std::make_unique<index::Stemmer>(whole.info.language);
  std::vector<std::unique_ptr<Matching>> matchings;
  index::Statistics statistics{0, 0, std::vector<uint64_t>(parsed.wanted.size())};
  for (const detail::Run& run : runs)
    matchings.emplace_back(std::make_unique<Matching>(run.data.text(), parsed, options.in, stemmer.get()))
        ->matcher->add_to(statistics);

  const index::Bm25 weights(statistics);
  const size_t wanted = options.top == 0 ? SIZE_MAX : options.top + std::min(options.skip, SIZE_MAX - options.top);
  QueryPage page;
  page.searched = statistics.places;
  std::vector<detail::InRun<double>> best;
  for (size_t run = 0; run < runs.size(); ++run) {
    index::BestPlaces places(wanted);
    matchings[run]->matcher->rank(weights, places);
    page.total += places.total();
    std::vector<detail::InRun<double>> found;
    for (const index::Ranked each : std::move(places).take()) found.push_back({-each.score, run, each.place});
    detail::merge_results(best, found, runs);
  }

  std::vector<size_t> rarest_first(parsed.wanted.size());
  std::iota(rarest_first.begin(), rarest_first.end(), 0);
  std::ranges::stable_sort(rarest_first, {}, [&](size_t term) { return statistics.with_term[term]; });
  for (size_t i = options.skip; i < std::min(wanted, best.size()); ++i) {
    const detail::Run& run = runs[best[i].run];
    const Matching& matching = *matchings[best[i].run];
    QueryResult& result =
        page.results.emplace_back(QueryResult{whole.vertex(run.global(best[i].place)), 0 - best[i].score, {}, {}});
    SnippetMaker(matching.text, matching.terms.wanted, matching.text.places().index.span(best[i].place))
        .make(rarest_first, result);
    if (parsed.wanted.empty())
      result.snippet = detail::Excerpt(detail::text_within(run.data, best[i].place, true), 0, 0).shown;
  }
  return page;
}

}  // namespace furlong
