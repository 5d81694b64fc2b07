#include <fmt/format.h>

#include <cmath>

#include "engine/basics/machine.h"
#include "engine/basics/unicode.h"
#include "engine/changes/documents.h"
#include "engine/questions/analysis.h"
#include "furlong/structure.h"
#include "index/solve/plant_location.h"
#include "index/solve/resistance.h"

namespace furlong {
namespace {

using detail::GraphData;
using index::Length;
using index::Problem;

constexpr size_t kMostPlantSites = 600;
constexpr size_t kMostPlantSitesInAForest = 8000;

// These two have values that are no sum of lengths or costs, so they are not among index::problems().
constexpr Problem kResistance{"resistance", nullptr, Problem::Unit::length, Problem::Terminals::two, false};
constexpr Problem kPlantLocation{"plant-location", nullptr, Problem::Unit::length, Problem::Terminals::none, false};

const Problem& find_problem(std::string_view name) {
  for (const Problem& problem : index::problems()) {
    if (problem.name == name) return problem;
  }
  if (name == kResistance.name) return kResistance;
  if (name == kPlantLocation.name) return kPlantLocation;
  throw Error(ErrorCode::bad_input, fmt::format("unknown problem {}; the problems are {}", detail::quote(name),
                                                fmt::join(problem_names(), ", ")));
}

void check_options(const Problem& problem, const SolveOptions& options) {
  const auto require = [&](bool holds, std::string_view what) {
    if (!holds) throw Error(ErrorCode::bad_input, fmt::format("{} takes {}", problem.name, what));
  };
  const std::vector<Vertex>& terminals = options.terminals;
  if (problem.terminals == Problem::Terminals::none) require(terminals.empty(), "no vertices");
  if (problem.terminals == Problem::Terminals::some) require(!terminals.empty(), "the vertices to connect");
  if (problem.terminals == Problem::Terminals::two)
    require(terminals.size() == 2 && (terminals[0].index() != terminals[1].index() || &problem == &kResistance),
            "two different vertices");
  require(options.cost.empty() || problem.unit == Problem::Unit::cost, "no --cost");
  require(options.setup_cost.empty() != (&problem == &kPlantLocation),
          &problem == &kPlantLocation ? "--setup-cost" : "no --setup-cost");
  require(options.demand == "1" || &problem == &kPlantLocation, "no --demand");
}

void require_plant_size(const GraphInfo& info) {
  const bool is_forest = info.graph_class == GraphClass::forest;
  const size_t most = is_forest ? kMostPlantSitesInAForest : kMostPlantSites;
  if (info.vertices <= most) return;
  const auto n = static_cast<double>(info.vertices);
  throw Error(ErrorCode::limit,
              fmt::format("plant-location takes at most {} vertices {}; {} would need up to {:.1e} steps and {:.1f} GB",
                          most, is_forest ? "in a forest" : "outside forests", info.vertices,
                          is_forest ? n * n : n * n * n * n / 2, (is_forest ? 8 * n * n : 6 * n * n * n) / 1e9));
}

std::pair<index::Answer, detail::Scale> locate_plants(const Graph& graph, index::Instance instance,
                                                      const SolveOptions& options) {
  const GraphData& data = detail::whole_of(graph);
  const size_t n = data.info.vertices;
  const std::vector<Distance> setup = detail::numbers_by_vertex(data, options.setup_cost);
  const std::vector<Distance> demand = detail::numbers_by_vertex(data, options.demand);
  const auto is_negative = [](Distance number) { return number < Distance(0); };
  if (std::any_of(setup.begin(), setup.end(), is_negative) || std::any_of(demand.begin(), demand.end(), is_negative)) {
    throw Error(ErrorCode::bad_input, "a set-up cost or a demand cannot be negative");
  }
  const auto for_each_cost = [&](const std::function<void(size_t, size_t, Distance)>& visit) {
    for (size_t v = 0; v < n; ++v) {
      const std::vector<Distance> row = graph.distances(graph.vertex_at(v));
      for (size_t w = 0; w < n; ++w) {
        if (!row[w].reachable()) continue;
        const Distance cost = options.service_cost ? options.service_cost(graph.vertex_at(v), row[w])
                                                   : detail::product(demand[v], row[w]);
        if (!cost.reachable() || is_negative(cost))
          throw Error(ErrorCode::bad_input, "a cost of service must be finite and not negative");
        visit(v, w, cost);
      }
    }
  };
  // The scale must hold every set-up and each vertex's dearest service at once, and be as fine as any cost.
  std::vector<Distance> bounds = setup;
  bounds.resize(2 * n + 1, 0);
  for_each_cost([&](size_t v, size_t /*w*/, Distance cost) {
    bounds[n + v] = std::max(bounds[n + v], cost);
    bounds.back() = {0, std::min(bounds.back().exponent(), cost.exponent())};
  });
  const std::pair<std::vector<Length>, detail::Scale> scaled = detail::on_one_scale(bounds);
  index::Array<Length> serving(n * n, index::kInfinite);
  for_each_cost([&](size_t v, size_t w, Distance cost) { serving[v * n + w] = scaled.second.steps(cost); });
  instance.costs = std::span(scaled.first).first(n);

  index::Answer answer;
  if (const auto forest = index::root_forest(instance.graph, index::Adjacency(instance.graph), {})) {
    answer = index::locate_plants(*forest, instance.costs, std::move(serving));
  } else {
    detail::run_with(options.resources,
                     [&](index::Work& work) { answer = index::locate_plants(instance, serving, work); });
  }
  return {std::move(answer), scaled.second};
}

}  // namespace

std::vector<std::string> problem_names() {
  std::vector<std::string> names;
  for (const Problem& problem : index::problems()) names.emplace_back(problem.name);
  names.insert(names.end(), {std::string(kResistance.name), std::string(kPlantLocation.name)});
  return names;
}

Solution solve(const Graph& graph, std::string_view name, const SolveOptions& options) {
  const GraphData& data = detail::whole_of(graph);
  const Problem& problem = find_problem(name);
  check_options(problem, options);
  if (&problem == &kPlantLocation && data.info.graph_class != GraphClass::general) require_plant_size(data.info);
  if (!problem.allows_negative_lengths) detail::require_no_negative_length(data, problem.name);
  const index::EdgeList edges = data.edges.load();
  const index::Elimination elimination = detail::eliminate_completely(data, edges, problem.name);
  std::vector<index::VertexId> terminals(options.terminals.size());
  std::transform(options.terminals.begin(), options.terminals.end(), terminals.begin(),
                 [&](Vertex v) { return data.id(v); });
  index::Instance instance{edges, elimination, terminals, {}};

  if (&problem == &kResistance) {
    const auto steps = static_cast<double>(index::effective_resistance(instance));
    const Distance rounded = std::isinf(steps) ? Distance() : Distance::parse(fmt::format("{:.14e}", steps));
    return {rounded.reachable() ? Distance(rounded.digits(), rounded.exponent() + data.scale.exponent) : rounded,
            {},
            {},
            {}};
  }
  index::Answer answer;
  detail::Scale scale = problem.unit == Problem::Unit::length ? data.scale : detail::Scale();
  std::vector<Length> costs;
  if (problem.unit == Problem::Unit::cost)
    std::tie(costs, scale) =
        detail::on_one_scale(detail::numbers_by_vertex(data, options.cost.empty() ? "1" : options.cost));
  instance.costs = costs;
  if (&problem == &kPlantLocation) {
    std::tie(answer, scale) = locate_plants(graph, instance, options);
  } else {
    answer = problem.solve(instance);
  }
  Solution solution{scale.distance(answer.value), detail::handles(data, answer.vertices), {}, std::move(answer.colors)};
  for (const index::EdgeId e : answer.edges) solution.edges.push_back(graph.edge_at(e));
  return solution;
}

}  // namespace furlong
