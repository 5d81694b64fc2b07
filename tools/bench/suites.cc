#include "tools/bench/suites.h"

#include <fmt/core.h>

#include <cstdio>

#include "tools/bench/baselines.h"

namespace furlong::bench {

void report(std::string_view what, double value, std::string_view unit, double yardstick,
            std::string_view yardstick_name) {
  const std::string ratio = yardstick > 0 ? fmt::format(" = {:.2f} x {}", value / yardstick, yardstick_name) : "";
  fmt::print("  {:<40}{:>10.{}f} {}{}\n", what, value, value < 10 ? 3 : 1, unit, ratio);
  static_cast<void>(std::fflush(stdout));
}

GraphBuilder to_builder(const Input& input) {
  GraphBuilder builder(input.directed ? Direction::directed : Direction::undirected);
  builder.add_numbered_vertices(input.vertices);
  for (const InputEdge& edge : input.edges) builder.add_edge(edge.source, edge.target, edge.length);
  return builder;
}

double measure_dijkstra(const Input& input) {
  Dijkstra dijkstra(input);
  const double time = median_seconds(3, [&] { keep(dijkstra.from(input.far_reaching_source).back()); });
  report("Boost Dijkstra, all vertices", time, "s");
  return time;
}

}  // namespace furlong::bench
