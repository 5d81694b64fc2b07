#include "index/text/inverted_index.h"

#include <unordered_map>
#include <utility>

namespace furlong::index {
namespace {

struct TextHash : std::hash<std::string_view> {
  using is_transparent = void;
};

struct WordCount {
  uint32_t number;
  Place last_place = kNone;
  uint64_t count = 0;
};

Array<Place> common_places(std::vector<Postings> lists) {
  std::sort(lists.begin(), lists.end(), [](const Postings& a, const Postings& b) { return a.size() < b.size(); });
  Array<Place> common;
  std::vector<size_t> at(lists.size());
  for (size_t i = 0; i < lists[0].size(); ++i) {
    bool everywhere = true;
    for (size_t k = 1; k < lists.size() && everywhere; ++k) {
      at[k] = lists[k].seek(lists[0][i], at[k]);
      everywhere = at[k] < lists[k].size() && lists[k][at[k]] == lists[0][i];
    }
    if (everywhere) common.push_back(lists[0][i]);
  }
  return common;
}

}  // namespace

void build_inverted_index(size_t places, const TextsAt& texts_at, const Array<Length>& depths,
                          storage::ColumnSet& columns) {
  std::unordered_map<std::string, WordCount, TextHash, std::equal_to<>> counts;
  Array<uint32_t> occurrences;  // word numbers, with kNone after each place's
  Place place = 0;
  const std::function<void(std::string_view)> on_key = [&](std::string_view key) {
    auto found = counts.find(key);
    if (found == counts.end()) found = counts.emplace(key, WordCount{static_cast<uint32_t>(counts.size())}).first;
    if (std::exchange(found->second.last_place, place) == place) return;
    ++found->second.count;
    occurrences.push_back(found->second.number);
  };
  const std::function<void(const Word&)> on_word = [&](const Word& word) { for_each_key(word, on_key); };
  const std::function<void(std::string_view)> on_text = [&](std::string_view text) { for_each_word(text, on_word); };
  for (; place < places; ++place) {
    texts_at(place, on_text);
    occurrences.push_back(kNone);
  }

  std::vector<std::pair<std::string_view, WordCount>> sorted(counts.begin(), counts.end());
  std::sort(sorted.begin(), sorted.end(), [](const auto& a, const auto& b) { return a.first < b.first; });
  storage::TextList words;
  std::vector<uint64_t> starts{0};
  std::vector<uint64_t> next(sorted.size());
  for (const auto& [word, tally] : sorted) {
    words.push_back(word);
    next[tally.number] = starts.back();
    starts.push_back(starts.back() + tally.count);
  }
  Array<Place> lists(starts.back());
  place = 0;
  for (const uint32_t number : occurrences) {
    if (number == kNone) {
      ++place;
    } else {
      lists[next[number]++] = place;
    }
  }
  std::move(words).store(columns, "keywords.words");
  storage::add_packed(columns, "keywords.starts", starts);
  storage::add_packed(columns, "keywords.depths", depths);
  store_postings(std::move(lists), storage::PackedColumn(columns, "keywords.depths"), columns);
}

InvertedIndex::InvertedIndex(const storage::ColumnSource& columns, TextsAt texts_at)
    : columns_(columns),
      texts_at_(std::move(texts_at)),
      words_(columns, "keywords.words"),
      starts_(columns, "keywords.starts"),
      depths_(columns, "keywords.depths") {}

Postings InvertedIndex::lists(size_t first_word, size_t end_word) const {
  return {columns_, depths_, static_cast<size_t>(starts_[first_word]), static_cast<size_t>(starts_[end_word])};
}

Postings InvertedIndex::find_key(std::string_view key) const {
  const size_t at = storage::partition_point(words_.size(), [&](size_t i) { return words_[i] < key; });
  return lists(at, at < words_.size() && words_[at] == key ? at + 1 : at);
}

// A place with all of the term's pairs of characters need not have them in a row.
Postings InvertedIndex::find_unspaced(const Term& term) const {
  std::vector<Postings> by_key;
  for_each_key({term.folded, 0, 0, true}, [&](std::string_view key) { by_key.push_back(find_key(key)); });
  if (by_key.size() <= 3) return by_key.back();
  Array<Place> places = common_places(std::move(by_key));
  std::erase_if(places, [&](Place place) {
    bool found = false;
    texts_at_(place, [&](std::string_view text) {
      for_each_word(text, [&](const Word& word) { found |= term.matches(word); });
    });
    return !found;
  });
  return {std::move(places), depths_};
}

Postings InvertedIndex::find(const Term& term) const {
  if (term.is_unspaced) return find_unspaced(term);
  if (!term.is_prefix) return find_key(term.folded);
  const size_t first = storage::partition_point(words_.size(), [&](size_t i) { return words_[i] < term.folded; });
  const size_t count = storage::partition_point(words_.size() - first,
                                                [&](size_t i) { return words_[first + i].starts_with(term.folded); });
  Postings all = lists(first, first + count);
  if (count <= 1) return all;
  Array<Place> places(all.size());
  for (size_t i = 0; i < places.size(); ++i) places[i] = all[i];
  std::sort(places.begin(), places.end());
  places.erase(std::unique(places.begin(), places.end()), places.end());
  return {std::move(places), depths_};
}

Postings InvertedIndex::find_all(std::span<const Term> terms) const {
  std::vector<Postings> each;
  for (const Term& term : terms) each.push_back(find(term));
  return each.size() == 1 ? each[0] : Postings(common_places(std::move(each)), depths_);
}

}  // namespace furlong::index
