#pragma once

#include "index/decompose/rooted_forest.h"
#include "index/graph/work.h"
#include "index/solve/problem.h"

// The uncapacitated plant location problem: open plants so that their set-up costs, and each vertex's cost of being
// served from the nearest, are least. `serving[v * n + w]` is v's cost of being served from w, or kInfinite; it does
// not fall as their distance grows. No set-up cost is negative. The answer's vertices are the plants.
namespace furlong::index {

// O(n^2).
Answer locate_plants(const RootedForest& forest, std::span<const Length> setup, Array<Length> serving);

// Treewidth 2, in O(n^4) time on all threads and O(n^3) space. The instance's costs are the set-up costs.
Answer locate_plants(const Instance& instance, const Array<Length>& serving, const Work& work);

}  // namespace furlong::index
