#include "index/text/postings.h"

#include <span>
#include <utility>

namespace furlong::index {
namespace {

constexpr size_t kFanOut = 16;

}  // namespace

// Each level has an entry for each whole group of the level below. A group may span lists; no query reads such a one.
void store_postings(const Array<Place>& places, const storage::PackedColumn& depths, storage::ColumnSet& columns) {
  Array<Place> levels;
  const auto add_levels = [&] {
    levels.reserve(places.size() / (kFanOut - 1) + 1);  // so that `below` stays valid
    for (std::span<const Place> below = places; below.size() >= kFanOut;) {
      const size_t start = levels.size();
      for (size_t first = 0; first + kFanOut <= below.size(); first += kFanOut) {
        std::pair<Length, Place> best{kInfinite, kNone};
        for (const Place place : below.subspan(first, kFanOut)) best = std::min(best, {depths[place], place});
        levels.push_back(best.second);
      }
      below = std::span(levels).subspan(start);
    }
  };
  if (depths.size() > 0) add_levels();
  storage::add_deltas(columns, "keywords.places", places);
  columns.add("keywords.shallowest", std::move(levels));
}

Postings::Postings(const storage::ColumnSource& columns, const storage::PackedColumn& depths, size_t begin, size_t end)
    : depths_(depths), begin_(begin), size_(end - begin) {
  open(columns);
}

Postings::Postings(const Array<Place>& places, const storage::PackedColumn& depths)
    : own_(std::make_shared<storage::ColumnSet>()), depths_(depths), size_(places.size()) {
  store_postings(places, depths, *own_);
  open(*own_);
}

void Postings::open(const storage::ColumnSource& columns) {
  places_ = storage::DeltaColumn(columns, "keywords.places");
  shallowest_ = columns.column<Place>("keywords.shallowest");
}

size_t Postings::seek(Place place, size_t from) const {
  size_t step = 1;
  for (; from + step <= size_ && (*this)[from + step - 1] < place; step *= 2) from += step;
  return from + storage::partition_point(std::min(step - 1, size_ - from),
                                         [&](size_t i) { return (*this)[from + i] < place; });
}

size_t Postings::shallowest(size_t from, size_t to) const {
  std::pair<Length, Place> best{kInfinite, kNone};
  bool is_lowest = true;
  size_t start = 0;
  size_t count = places_.size();
  const auto consider = [&](size_t i) {
    const Place place = is_lowest ? places_[i] : shallowest_[start + i];
    best = std::min(best, {depths_[place], place});
  };
  for (size_t low = begin_ + from, high = begin_ + to; low < high; low /= kFanOut, high /= kFanOut, count /= kFanOut) {
    while (low < high && low % kFanOut != 0) consider(low++);
    while (low < high && high % kFanOut != 0) consider(--high);
    start = std::exchange(is_lowest, false) ? 0 : start + count;
  }
  return seek(best.second, from);
}

}  // namespace furlong::index
