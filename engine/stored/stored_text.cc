#include "engine/stored/stored_text.h"

#include <fmt/core.h>

#include "engine/stored/collection.h"
#include "engine/stored/content.h"
#include "index/text/words.h"

namespace furlong::detail {
namespace {

using index::Span;
using index::Word;

// Counts positions for a ContentWalk's visitor. A field leaves one free after it, and before it if it follows text.
class Positions {
 public:
  uint32_t next() const { return next_; }
  void move_to(uint32_t position) { next_ = position; }

  uint32_t take() {
    if (next_ == index::kNone - 1) throw Error(ErrorCode::limit, "a graph's text can have at most four billion words");
    follows_word_ = true;
    return next_++;
  }

  void leave_free() {
    take();
    follows_word_ = false;
  }

  void open(bool is_inline) {
    if (!is_inline && follows_word_) leave_free();
  }

  // Returns the positions that it took, with the free ones around them.
  template <class OnToken>
  Span attribute(std::string_view value, bool is_inline, OnToken on_token) {
    const uint32_t begin = next_;
    const bool followed_word = follows_word_;
    if (is_inline) leave_free();
    index::for_each_token(value, [&](const Word& word) { on_token(word, take()); });
    leave_free();
    follows_word_ = is_inline && followed_word;
    return {begin, next_};
  }

 private:
  uint32_t next_ = 0;
  bool follows_word_ = false;
};

class Indexer {
 public:
  explicit Indexer(size_t vertices) : builder(vertices) {}

  bool open(VertexId /*v*/, bool is_inline) {
    if (!is_inline) end_word();
    positions_.open(is_inline);
    begins_.push_back(positions_.next());
    is_inline_ = is_inline;
    is_empty_ = true;
    return true;
  }

  void attribute(std::string_view /*name*/, std::string_view value) {
    const Span taken = positions_.attribute(
        value, is_inline_, [&](const Word& word, uint32_t position) { builder.add(word.folded, position); });
    if (is_inline_) builder.add_hole(taken);
  }

  void text(std::string_view piece) {
    is_empty_ = false;
    if (piece == " ") return end_word();
    piece_size_ = piece.size();
    reaches_end_ = false;
    index::for_each_token(piece, on_word_);
    if (!reaches_end_) end_word();
  }

  void close(VertexId v, bool is_inline) {
    if (!is_inline || std::exchange(is_empty_, false)) end_word();
    builder.set_span(v, {begins_.back(), positions_.next()});
    if (begins_.size() == 1) length += positions_.next() - begins_.back();
    begins_.pop_back();
    if (!is_inline) positions_.leave_free();
  }

  index::PositionIndexBuilder builder;
  std::vector<std::pair<Span, std::string>> glued;
  int64_t length = 0;  // of all roots

 private:
  void take(const Word& word) {
    constexpr size_t kLongestGlued = 256;
    const uint32_t position = positions_.take();
    builder.add(word.folded, position);
    if (pieces_ > 0 && (word.begin > 0 || word.is_unspaced || word_.size() > kLongestGlued)) end_word();
    reaches_end_ = word.end == piece_size_ && !word.is_unspaced;
    if (pieces_ == 0 && !reaches_end_) return;
    word_span_ = {pieces_++ == 0 ? position : word_span_.begin, position + 1};
    word_ += word.folded;
    if (!reaches_end_) end_word();
  }

  void end_word() {
    if (pieces_ > 1) {
      builder.add_glued(word_, word_span_);
      glued.emplace_back(word_span_, word_);
    }
    pieces_ = 0;
    word_.clear();
  }

  Positions positions_;
  std::vector<uint32_t> begins_;  // of the open elements
  const std::function<void(const Word&)> on_word_ = [this](const Word& word) { take(word); };
  bool is_inline_ = false;
  bool is_empty_ = false;
  size_t piece_size_ = 0;
  bool reaches_end_ = false;  // of its piece of text, for the last word
  std::string word_;          // so far, if it may go on beyond a tag
  Span word_span_;
  size_t pieces_ = 0;
};

// One vertex's attributes; or its block of text, with the markup in it and without the fields.
struct Renderer {
  bool open(VertexId v, bool is_inline) {
    flow.open(is_inline);
    positions.move_to(index.span(v).begin);
    is_in_markup = is_inline;
    return v == top || (is_inline && with_text);
  }

  void attribute(std::string_view name, std::string_view value) {
    Passage& passage = passages.emplace_back(Passage{std::string(name), std::string(value), {}});
    positions.attribute(value, is_in_markup, [&](const Word& word, uint32_t position) {
      passage.tokens.push_back({position, word.begin, word.end});
    });
  }

  void text(std::string_view piece) {
    if (!with_text) return;
    const size_t start = flow.add(piece);
    index::for_each_token(piece, [&](const Word& word) {
      tokens.push_back({positions.take(), start + word.begin, start + word.end});
    });
  }

  void close(VertexId v, bool is_inline) {
    flow.close(is_inline);
    positions.move_to(index.span(v).end + (is_inline ? 0 : 1));
  }

  const index::PositionIndex& index;
  VertexId top;
  bool with_text;
  Positions positions = {};
  bool is_in_markup = false;
  FlowingText flow = {};
  std::vector<Passage::Token> tokens = {};
  std::vector<Passage> passages = {};
};

bool holds(const Passage& passage, Span hit) {
  return std::ranges::binary_search(passage.tokens, hit.begin, {}, &Passage::Token::position);
}

const index::ForestView* shape_of(const GraphData& graph) { return graph.elements ? &graph.tree()->shape : nullptr; }

const storage::ColumnSource& text_columns(const GraphData& graph) {
  require_placings(graph, "query");
  const storage::ColumnSource& columns = graph.extra_part(ExtraIndex::keywords);
  if (columns.find_value("text.length")) return columns;
  throw Error(
      ErrorCode::unsupported,
      fmt::format("the keywords of graph {} were stored by release 1.0, and lack what query needs; build it again",
                  quote(graph.info.name)));
}

std::string local_name(std::string_view name) { return ascii_lower(name.substr(name.rfind(':') + 1)); }

}  // namespace

std::vector<std::pair<VertexId, std::string>> index_positions(const GraphData& graph, storage::ColumnSet& columns) {
  Indexer indexer(graph.info.vertices);
  ContentWalk walk(graph, indexer);
  const index::ForestView* shape = shape_of(graph);
  for (VertexId v = 0; v < graph.info.vertices; v = (shape == nullptr ? v : shape->last_descendant(v)) + 1) walk.run(v);
  std::move(indexer.builder).store(graph.info.language, columns);
  columns.set("text.length", indexer.length);

  const index::PositionIndex stored(columns);
  const index::PlaceTree tree{stored, shape, {}, 0, 0};
  std::vector<std::pair<VertexId, std::string>> glued;
  index::Place cursor = 0;
  for (auto& [span, word] : indexer.glued) glued.emplace_back(tree.owner(span, cursor), std::move(word));
  std::sort(glued.begin(), glued.end());
  return glued;
}

bool is_called(std::string_view name, std::string_view wanted) {
  return wanted.find(':') == std::string_view::npos ? local_name(name) == ascii_lower(wanted)
                                                    : ascii_lower(name) == ascii_lower(wanted);
}

StoredText::StoredText(const GraphData& graph)
    : graph_(graph), index_(text_columns(graph)), places_{index_, shape_of(graph), {}, 0, 0} {
  for (const Span dead : graph.dead_vertices.spans()) places_.dead_positions.add(index_.span(dead.begin));
  places_.live_places = graph.info.vertices - graph.dead_vertices.total();
  places_.live_length =
      static_cast<uint64_t>(text_columns(graph).value("text.length")) - places_.dead_positions.total();
}

std::vector<uint32_t> StoredText::tags_called(std::string_view name) const {
  if (!graph_.elements) return {};
  const ElementView& elements = graph_.element_view();
  const auto& by_name = tags_.get([&] {
    auto all = std::make_shared<std::multimap<std::string, uint32_t>>();
    for (uint32_t tag = 0; tag < elements.tag_count(); ++tag) all->emplace(local_name(elements.tag_name(tag)), tag);
    return all;
  });
  std::vector<uint32_t> tags;
  for (auto [entry, end] = by_name.equal_range(local_name(name)); entry != end; ++entry) {
    if (is_called(elements.tag_name(entry->second), name)) tags.push_back(entry->second);
  }
  return tags;
}

bool StoredText::has_attribute(std::string_view name) const {
  const auto& keys =
      keys_.get([&] { return std::make_shared<std::vector<std::string>>(graph_.vertex_properties.keys()); });
  return std::ranges::any_of(keys, [&](const std::string& key) {
    return graph_.elements ? key != kTextKey && is_called(attribute_name(key), name) : is_called(key, name);
  });
}

std::shared_ptr<const index::Scope> StoredText::elements_called(std::string_view name) const {
  const std::vector<uint32_t> tags = tags_called(name);
  const auto kept = [&](std::shared_ptr<const index::Scope> made) {
    const host::Undisturbed undisturbed;
    const std::lock_guard guard(mutex_);
    std::shared_ptr<const index::Scope>& scope = scopes_[tags];
    return scope ? scope : scope = std::move(made);
  };
  if (std::shared_ptr<const index::Scope> scope = kept(nullptr)) return scope;
  std::vector<index::Place> places;
  for (VertexId v = 0; !tags.empty() && v < graph_.info.vertices; ++v) {
    if (std::ranges::count(tags, graph_.element_view().tag_number(v)) > 0 && !graph_.dead_vertices.contains(v))
      places.push_back(v);
  }
  return kept(std::make_shared<index::Scope>(std::move(places), index_));
}

std::vector<Passage> StoredText::passages_of(VertexId v, bool with_text) const {
  Renderer renderer{index_, v, with_text};
  ContentWalk(graph_, renderer).run(v);
  renderer.passages.push_back({"", std::move(renderer.flow.text), std::move(renderer.tokens)});
  return std::move(renderer.passages);
}

index::Hits StoredText::inside(std::string_view name, const index::Hits& hits) const {
  const std::shared_ptr<const index::Scope> elements = elements_called(name);
  const bool may_be_attribute = has_attribute(name);
  std::vector<Span> kept;
  index::Place cursor = 0;
  index::Place last_owner = kNone;
  std::vector<Passage> attributes;
  const auto is_in_attribute = [&](Span hit) {
    const index::Place owner = places_.owner(hit, cursor);
    if (std::exchange(last_owner, owner) != owner) {
      bool has_one = false;
      graph_.vertex_properties.for_each(owner, [&](std::string_view key, std::string_view /*value*/) {
        has_one |= is_called(attribute_name(key), name);
      });
      attributes = has_one ? passages_of(owner, false) : std::vector<Passage>();
    }
    return std::ranges::any_of(
        attributes, [&](const Passage& passage) { return holds(passage, hit) && is_called(passage.attribute, name); });
  };
  hits.for_each([&](Span hit) {
    if (elements->lowest(hit) != kNone || (may_be_attribute && is_in_attribute(hit))) kept.push_back(hit);
  });
  return index::Hits(std::move(kept));
}

Passage StoredText::passage_around(Span hit) const {
  index::Place cursor = 0;
  for (Passage& passage : passages_of(block_around(graph_, places_.owner({hit.begin, hit.begin + 1}, cursor)), true)) {
    if (holds(passage, hit)) return std::move(passage);
  }
  return {};
}

}  // namespace furlong::detail
