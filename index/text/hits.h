#pragma once

#include <vector>

#include "index/graph/gaps.h"
#include "storage/columns/delta_column.h"

namespace furlong::index {

// The first index from `from` up to `size` that is not `before`, in O(log of how far that is).
template <class Before>
size_t gallop(size_t from, size_t size, Before before) {
  size_t step = 1;
  for (; from + step <= size && before(from + step - 1); step *= 2) from += step;
  return from + storage::partition_point(std::min(step - 1, size - from), [&](size_t i) { return before(from + i); });
}

// The positions at which something occurs, with rising begins and rising ends. One word's are read where they lie.
class Hits {
 public:
  Hits() = default;
  Hits(const storage::DeltaColumn& positions, size_t begin, size_t end)
      : stored_(&positions), begin_(begin), size_(end - begin) {}
  explicit Hits(std::vector<Span> spans) : own_(std::move(spans)), size_(own_.size()) {}

  // Those of any. One that holds another gives way to it.
  static Hits of_any(std::vector<Hits> all);

  size_t size() const { return size_; }

  Span operator[](size_t i) const {
    if (stored_ == nullptr) return own_[i];
    const uint32_t position = (*stored_)[begin_ + i];
    return {position, position + 1};
  }

  template <class Visit>
  void for_each(Visit visit) const {
    if (stored_ != nullptr)
      stored_->for_each(begin_, begin_ + size_, [&](uint32_t position) { visit(Span{position, position + 1}); });
    for (const Span span : own_) visit(span);
  }

  // The first from `from` on that begins at `position` or later.
  size_t seek(uint32_t position, size_t from = 0) const {
    return gallop(from, size_, [&](size_t i) { return (*this)[i].begin < position; });
  }

  // The indexes of those within `span`, none of which comes before `from`.
  Span within(Span span, size_t from = 0) const {
    const size_t first = seek(span.begin, from);
    return {static_cast<uint32_t>(first),
            static_cast<uint32_t>(gallop(first, size_, [&](size_t i) { return (*this)[i].end <= span.end; }))};
  }

 private:
  const storage::DeltaColumn* stored_ = nullptr;
  std::vector<Span> own_;
  size_t begin_ = 0;
  size_t size_ = 0;
};

}  // namespace furlong::index
