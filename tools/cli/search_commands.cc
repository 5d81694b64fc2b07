#include <fmt/format.h>

#include "tools/cli/call.h"

namespace furlong::cli {
namespace {

void search(Call& call) {
  SearchOptions options;
  if (const auto chosen = call.choice("--semantics", {"slca", "elca", "rooted"}))
    options.semantics = static_cast<Semantics>(*chosen);
  options.top = call.count("--top", options.top);
  call.note_if_missing(ExtraIndex::keywords);
  const std::vector<SearchResult> results =
      furlong::search(call.graph(), fmt::format("{}", fmt::join(call.arguments, " ")), options);
  if (!call.json()) {
    for (const SearchResult& result : results) call.out.line(call.name(result.vertex), result.score, result.snippet);
    return;
  }
  call.out.begin_object().key("results").begin_array();
  for (const SearchResult& result : results) {
    call.out.begin_object()
        .member("vertex", call.name(result.vertex))
        .member("score", result.score)
        .key("matches")
        .begin_array();
    for (const Match& match : result.matches) {
      call.out.begin_object()
          .member("word", match.word)
          .member("vertex", call.name(match.vertex))
          .member("distance", match.distance)
          .end_object();
    }
    call.out.end_array().member("snippet", result.snippet).end_object();
  }
  call.out.end_array().end_object();
}

void nearest(Call& call) {
  const size_t top = call.count("--top", 10);
  call.note_if_missing(ExtraIndex::keywords);
  const std::vector<Neighbor> found = furlong::nearest(call.graph(), call.vertex(0), call.arguments[1], top);
  if (!call.json()) {
    for (const Neighbor& each : found) call.out.line(call.name(each.vertex), each.distance);
    return;
  }
  call.out.begin_object().key("results").begin_array();
  for (const Neighbor& each : found)
    call.out.begin_object().member("vertex", call.name(each.vertex)).member("distance", each.distance).end_object();
  call.out.end_array().end_object();
}

constexpr Option kTopOption{"--top", "K", "Print this many; 10 by default, and 0 for all"};

}  // namespace

std::vector<Command> search_commands() {
  return {
      {"search",
       "WORD...",
       1,
       kAnyNumber,
       "Find the vertices that hold all the words, nearest together first; word* is a prefix",
       {{"--semantics", "NAME", "slca (the default with roots), elca or rooted"}, kTopOption, kLabelOption},
       "furlong search library.db lovelace 'engine*'",
       search},
      {"nearest",
       "U WORD",
       2,
       2,
       "Print the matching vertices nearest to U",
       {kTopOption, kLabelOption},
       "furlong nearest library.db babbage title --top 3",
       nearest},
  };
}

}  // namespace furlong::cli
