#pragma once

#include <functional>
#include <span>
#include <string_view>
#include <vector>

#include "index/decompose/elimination.h"

namespace furlong::index {

// A graph of treewidth 2, and what the problem was given.
struct Instance {
  const EdgeList& graph;
  const Elimination& elimination;
  std::span<const VertexId> terminals;
  std::span<const Length> costs;  // by vertex
};

struct Answer {
  Length value = kInfinite;  // kInfinite if there is no solution
  std::vector<VertexId> vertices = {};
  std::vector<EdgeId> edges = {};
  std::vector<int> colors = {};
};

// To add one, write its function in a file of this folder and list it in problem.cc.
struct Problem {
  enum class Unit { cost, length, count };  // of its value
  enum class Terminals { none, two, some };

  std::string_view name;
  Answer (*solve)(const Instance&);
  Unit unit;
  Terminals terminals = Terminals::none;
  bool allows_negative_lengths = true;
};

std::span<const Problem> problems();

}  // namespace furlong::index
