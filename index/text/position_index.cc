#include "index/text/position_index.h"

#include <numeric>

namespace furlong::index {
namespace {

// Ends a glued word in the vocabulary, and sorts before all that a word can go on with.
constexpr char kGlued = '\1';

std::string_view without_mark(std::string_view word) {
  return word.substr(0, word.size() - (word.ends_with(kGlued) ? 1 : 0));
}

// FNV-1a, which is stored.
uint64_t hash_stem(std::string_view stem) {
  uint32_t hash = 2166136261;
  for (const char c : stem) hash = (hash ^ static_cast<uint8_t>(c)) * 16777619;
  return hash;
}

// Of spans with rising begins, those that hold no other.
Hits innermost(std::vector<Span> spans) {
  size_t kept = 0;
  for (const Span span : spans) {
    while (kept > 0 && spans[kept - 1].holds(span)) --kept;
    if (kept == 0 || !span.holds(spans[kept - 1])) spans[kept++] = span;
  }
  spans.resize(kept);
  return Hits(std::move(spans));
}

}  // namespace

Hits Hits::of_any(std::vector<Hits> all) {
  std::erase_if(all, [](const Hits& hits) { return hits.size() == 0; });
  if (all.size() == 1) return std::move(all[0]);
  std::vector<Span> spans;
  std::vector<ptrdiff_t> ends{0};
  for (const Hits& hits : all) {
    hits.for_each([&](Span span) { spans.push_back(span); });
    ends.push_back(std::ssize(spans));
  }
  const auto end_of = [&](size_t lists) { return spans.begin() + ends[std::min(lists, all.size())]; };
  for (size_t width = 1; width < all.size(); width *= 2) {
    for (size_t i = 0; i + width < all.size(); i += 2 * width)
      std::inplace_merge(end_of(i), end_of(i + width), end_of(i + 2 * width));
  }
  return innermost(std::move(spans));
}

// A token that its key spells out waits, so that the cache misses of many overlap.
void PositionIndexBuilder::add(std::string_view token, uint32_t position) {
  constexpr size_t kMostQueued = 64;
  const Vocabulary::Key key(token);
  if (token.size() > sizeof key.head) return note(token, key, position);
  if (queue_.size() == kMostQueued) add_queued();
  words_.prefetch(key);
  queue_.push_back({key, position, static_cast<uint32_t>(token.size())});
}

void PositionIndexBuilder::add_queued() {
  for (const Queued& token : queue_)
    note({reinterpret_cast<const char*>(&token.key.head), token.size}, token.key, token.position);
  queue_.clear();
}

void PositionIndexBuilder::note(std::string_view token, Vocabulary::Key key, uint32_t position) {
  if (position >= word_at_.size()) word_at_.resize(position + std::min<size_t>(position, 1U << 20U) + 1, kNone);
  word_at_[position] = words_.find_or_add(token, key).number;
}

void PositionIndexBuilder::add_glued(std::string_view word, Span span) {
  const std::string marked = std::string(word) + kGlued;
  glued_.emplace_back(words_.find_or_add(marked, Vocabulary::Key(marked)).number, span);
}

void PositionIndexBuilder::add_hole(Span hole) {
  if (holes_.empty() || holes_.back().end != hole.begin) holes_.push_back(hole);
  holes_.back().end = hole.end;
}

void PositionIndexBuilder::store(const std::string& language, storage::ColumnSet& columns) && {
  add_queued();
  std::vector<uint32_t> next(words_.size());  // by word: its count, and later where its next position goes
  for (const uint32_t word : word_at_) {
    if (word != kNone) ++next[word];
  }
  for (const auto& [word, span] : glued_) ++next[word];
  std::vector<uint32_t> sorted(words_.size());
  std::iota(sorted.begin(), sorted.end(), 0);
  std::sort(sorted.begin(), sorted.end(), [&](uint32_t a, uint32_t b) { return words_[a] < words_[b]; });
  storage::TextList words;
  std::vector<uint32_t> starts{0};
  for (const uint32_t word : sorted) {
    words.push_back(words_[word]);
    starts.push_back(starts.back() + std::exchange(next[word], starts.back()));
  }
  Array<uint32_t> positions(starts.back());
  for (uint32_t position = 0; position < word_at_.size(); ++position) {
    constexpr size_t kAhead = 16;
    if (position + kAhead < word_at_.size() && word_at_[position + kAhead] != kNone)
      fetch_ahead(&positions[next[word_at_[position + kAhead]]]);
    if (word_at_[position] != kNone) positions[next[word_at_[position]]++] = position;
  }
  std::vector<Span> glued;
  for (const auto& [word, span] : glued_) positions[next[word]++] = glued.emplace_back(span).begin;

  std::vector<uint64_t> by_stem;
  if (!language.empty()) {
    Stemmer stemmer(language);
    for (size_t i = 0; i < words.size(); ++i)
      by_stem.push_back(hash_stem(stemmer.stem(without_mark(words[i]))) << 32U | i);
    std::sort(by_stem.begin(), by_stem.end());
  }
  std::move(words).store(columns, "text.words");
  storage::add_packed(columns, "text.starts", starts);
  storage::add_deltas(columns, "text.positions", positions);
  storage::add_deltas(columns, "text.begins", begins_);
  storage::add_deltas(columns, "text.ends", ends_);
  columns.add("text.glued", std::move(glued));
  columns.add("text.holes", std::move(holes_));
  columns.add("text.by_stem", std::move(by_stem));
}

PositionIndex::PositionIndex(const storage::ColumnSource& columns)
    : words_(columns, "text.words"),
      starts_(columns, "text.starts"),
      positions_(columns, "text.positions"),
      begins_(columns, "text.begins"),
      ends_(columns, "text.ends"),
      glued_(columns.column<Span>("text.glued")),
      holes_(columns.column<Span>("text.holes")),
      by_stem_(columns.column<uint64_t>("text.by_stem")) {}

Hits PositionIndex::hits_of(size_t word) const {
  const auto [begin, end] = starts_.range(word);
  Hits hits(positions_, begin, end);
  if (std::string buffer; glued_.empty() || !words_.view(word, buffer).ends_with(kGlued)) return hits;
  std::vector<Span> spans;
  size_t at = 0;
  hits.for_each([&](Span first) {
    at = gallop(at, glued_.size(), [&](size_t i) { return glued_[i].begin < first.begin; });
    spans.push_back(glued_[at]);
  });
  return Hits(std::move(spans));
}

Hits PositionIndex::find_one(const std::string& token, bool is_prefix, Stemmer* stemmer) const {
  std::vector<Hits> found;
  std::string buffer;
  if (stemmer != nullptr && !is_prefix) {
    const std::string stem(stemmer->stem(token));
    const uint64_t hash = hash_stem(stem);
    size_t at = storage::partition_point(by_stem_.size(), [&](size_t i) { return by_stem_[i] >> 32U < hash; });
    for (; at < by_stem_.size() && by_stem_[at] >> 32U == hash; ++at) {
      const auto word = static_cast<uint32_t>(by_stem_[at]);
      if (stemmer->stem(without_mark(words_.view(word, buffer))) == stem) found.push_back(hits_of(word));
    }
  } else {
    size_t word = storage::partition_point(words_.size(), [&](size_t i) { return words_.view(i, buffer) < token; });
    for (; word < words_.size(); ++word) {
      const std::string_view text = without_mark(words_.view(word, buffer));
      if (is_prefix ? !text.starts_with(token) : text != token) break;
      found.push_back(hits_of(word));
    }
  }
  return Hits::of_any(std::move(found));
}

// A phrase goes on right after a token, or after the hole that starts there. `cursors` serve rising hits.
void PositionIndex::extend(Span hit, const Hits& next, Cursors& cursors, std::vector<Span>& longer) const {
  cursors.hole = gallop(cursors.hole, holes_.size(), [&](size_t h) { return holes_[h].end < hit.begin; });
  cursors.next = next.seek(hit.begin, cursors.next);
  const size_t hole = gallop(cursors.hole, holes_.size(), [&](size_t h) { return holes_[h].begin < hit.end; });
  const uint32_t wanted = hole < holes_.size() && holes_[hole].begin == hit.end ? holes_[hole].end : hit.end;
  for (size_t i = next.seek(wanted, cursors.next); i < next.size() && next[i].begin == wanted; ++i)
    longer.push_back({hit.begin, next[i].end});
}

// Each list skips ahead to the other, so it costs about the shorter.
std::vector<Span> PositionIndex::pairs(const Hits& first, const Hits& second) const {
  std::vector<Span> both;
  Cursors cursors;
  for (size_t i = 0, j = 0; i < first.size();) {
    const Span left = first[i];
    j = second.seek(left.end, j);
    if (j == second.size()) break;
    const uint32_t right = second[j].begin;
    cursors.hole = gallop(cursors.hole, holes_.size(), [&](size_t h) { return holes_[h].end < left.begin; });
    const size_t hole = gallop(cursors.hole, holes_.size(), [&](size_t h) { return holes_[h].end < right; });
    const uint32_t least_end = hole < holes_.size() ? std::min(right, holes_[hole].begin) : right;
    if (left.end >= least_end) extend(left, second, cursors, both);
    i = gallop(i + 1, first.size(), [&](size_t k) { return first[k].end < least_end; });
  }
  return both;
}

Hits PositionIndex::find(std::span<const std::string> tokens, bool ends_in_prefix, Stemmer* stemmer) const {
  const auto token = [&](size_t i) { return find_one(tokens[i], ends_in_prefix && i + 1 == tokens.size(), stemmer); };
  if (tokens.size() == 1) return token(0);
  std::vector<Span> spans = pairs(token(0), token(1));
  for (size_t i = 2; i < tokens.size() && !spans.empty(); ++i) {
    const Hits next = token(i);
    Cursors cursors;
    for (const Span span : std::exchange(spans, {})) extend(span, next, cursors, spans);
  }
  return innermost(std::move(spans));
}

}  // namespace furlong::index
