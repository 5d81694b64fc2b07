#pragma once

#include <functional>
#include <string_view>
#include <utility>

#include "index/graph/edge_list.h"

namespace furlong::index {

// Numbers distinct words from 0, by open addressing. A cell holds a word's first bytes, so that most lookups read
// nothing else. A word is not empty and has no zero byte.
class Vocabulary {
 public:
  size_t size() const { return starts_.size() - 1; }
  std::string_view operator[](size_t i) const { return {bytes_.data() + starts_[i], starts_[i + 1] - starts_[i]}; }

  struct Cell {
    uint64_t head = 0;
    uint32_t number = kNone;
    uint32_t mark = kNone;  // the caller's
  };

  // Valid until the next call.
  Cell& find_or_add(std::string_view word) {
    if (2 * size() >= cells_.size()) grow();
    Cell& cell = find(word);
    if (cell.number != kNone) return cell;
    cell = {head_of(word), static_cast<uint32_t>(size())};
    bytes_.insert(bytes_.end(), word.begin(), word.end());
    starts_.push_back(bytes_.size());
    return cell;
  }

 private:
  static uint64_t head_of(std::string_view word) {
    uint64_t head = 0;
    for (const char c : word.substr(0, sizeof head)) head = head << 8U | static_cast<unsigned char>(c);
    return head;
  }

  Cell& find(std::string_view word) {
    const uint64_t head = head_of(word);
    const bool is_short = word.size() < sizeof head;
    const uint64_t hash = (is_short ? head ^ head >> 29U : std::hash<std::string_view>()(word)) * 0x9E3779B97F4A7C15;
    for (size_t at = hash >> 32U;; ++at) {
      Cell& cell = cells_[at & (cells_.size() - 1)];
      if (cell.number == kNone || (cell.head == head && (is_short || (*this)[cell.number] == word))) return cell;
    }
  }

  void grow() {
    for (const Cell& cell : std::exchange(cells_, Array<Cell>(2 * cells_.size()))) {
      if (cell.number != kNone) find((*this)[cell.number]) = cell;
    }
  }

  Array<Cell> cells_ = Array<Cell>(64);
  std::vector<char> bytes_;
  std::vector<size_t> starts_{0};
};

}  // namespace furlong::index
