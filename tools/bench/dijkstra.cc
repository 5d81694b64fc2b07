#include <boost/graph/compressed_sparse_row_graph.hpp>
#include <boost/graph/dijkstra_shortest_paths.hpp>

#include "tools/bench/baselines.h"

namespace furlong::bench {
namespace {

using Csr = boost::compressed_sparse_row_graph<boost::directedS, boost::no_property, int64_t, boost::no_property,
                                               uint32_t, uint32_t>;

struct Settled {};

struct StopAt : boost::default_dijkstra_visitor {
  uint32_t target;

  void examine_vertex(uint32_t v, const Csr& /*graph*/) const {
    if (v == target) throw Settled{};
  }
};

}  // namespace

struct Dijkstra::State {
  Csr graph;
  std::vector<int64_t> distances;

  void run(uint32_t source, uint32_t target) {
    const auto by_vertex = boost::make_iterator_property_map(distances.begin(), get(boost::vertex_index, graph));
    try {
      boost::dijkstra_shortest_paths(
          graph, source,
          boost::distance_map(by_vertex).weight_map(get(boost::edge_bundle, graph)).visitor(StopAt{{}, target}));
    } catch (const Settled&) {
      return;  // Boost's way to stop early
    }
  }
};

Dijkstra::Dijkstra(const Input& input) {
  std::vector<std::pair<uint32_t, uint32_t>> arcs;
  std::vector<int64_t> lengths;
  for (const InputEdge& edge : input.edges) {
    arcs.emplace_back(edge.source, edge.target);
    if (!input.directed) arcs.emplace_back(edge.target, edge.source);
    lengths.resize(arcs.size(), edge.length);
  }
  state_ = std::make_unique<State>(State{Csr(boost::edges_are_unsorted_multi_pass, arcs.begin(), arcs.end(),
                                             lengths.begin(), static_cast<uint32_t>(input.vertices)),
                                         std::vector<int64_t>(input.vertices)});
}

Dijkstra::~Dijkstra() = default;

const std::vector<int64_t>& Dijkstra::from(uint32_t source) {
  state_->run(source, UINT32_MAX);
  return state_->distances;
}

int64_t Dijkstra::between(Pair pair) {
  state_->run(pair.from, pair.to);
  return state_->distances[pair.to];
}

}  // namespace furlong::bench
