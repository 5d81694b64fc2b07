#pragma once

#include <span>
#include <vector>

#include "index/distance/general/cuts/min_plus.h"
#include "index/distance/general/layout.h"

namespace furlong::index {

// One way of a contraction, in memory.
template <class T>
struct UpwardArcs {
  std::span<const general::ContractionNode> nodes;
  std::span<const uint16_t> heads;
  std::span<const T> lengths;
};

// Computes labels in preorder. A label follows from its ancestors', so only those are kept.
template <class T>
class LabelRows {
 public:
  // Rows are cut at `most` entries, a whole number of vectors.
  LabelRows(const UpwardArcs<T>& arcs, size_t most) : arcs_(arcs), most_(most) {}

  // Padded to whole vectors with "no path", and valid until the next call. Every ancestor must have had its turn.
  std::span<const T> compute(uint32_t position) {
    const size_t depth = arcs_.nodes[position].depth;
    if (rows_.size() <= depth) rows_.resize(depth + 1);
    std::vector<T>& own = rows_[depth];
    own.assign(std::min(general::whole_vectors<T>(depth + 1), most_), general::kCap<T>);
    // From the parent up. An ancestor that nearer ones reach as cheaply has nothing to add.
    for (size_t arc = arcs_.nodes[position + 1].first_arc; arc-- > arcs_.nodes[position].first_arc;) {
      const size_t head = arcs_.heads[arc];
      if (arcs_.lengths[arc] < (head < own.size() ? own[head] : general::kCap<T>))
        relax_row_(own.data(), arcs_.lengths[arc], rows_[head].data(), rows_[head].size());
    }
    if (depth < own.size()) own[depth] = 0;
    return own;
  }

 private:
  UpwardArcs<T> arcs_;
  size_t most_;
  RelaxRow<T> relax_row_ = best_relax_row<T>();
  std::vector<std::vector<T>> rows_;  // by depth
};

}  // namespace furlong::index
