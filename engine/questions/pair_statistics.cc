#include <fmt/core.h>

#include "engine/basics/machine.h"
#include "engine/changes/documents.h"
#include "engine/questions/analysis.h"
#include "furlong/extremes.h"
#include "index/extremes/pairs.h"

namespace furlong {
namespace {

using detail::GraphData;
using detail::Wide;

index::PairSummary summarize(const GraphData& graph, const index::Work& work) {
  detail::require_no_negative_length(graph, "a statistic of distances");
  switch (graph.info.graph_class) {
    case GraphClass::forest: return index::summarize_forest(graph.edges.load());
    case GraphClass::general: return index::summarize_by_rows(*graph.distances, graph.info.directed, work);
    default: return index::summarize_by_separators(graph.edges.load(), work);
  }
}

std::unique_ptr<index::PairCounter> counter_of(const GraphData& graph, const index::Work& work) {
  return graph.info.graph_class == GraphClass::general
             ? index::count_by_rows(*graph.distances, graph.info.directed, work)
             : index::count_by_separators(graph.edges.load(), work);
}

Diameter diameter_of(const GraphData& graph, const index::LongestPair& longest) {
  if (longest.length < 0) return {};
  return {graph.scale.distance(longest.length), VertexPair{graph.vertex(longest.from), graph.vertex(longest.to)}};
}

// `rank_of` gets a position below `count`, and the number of pairs.
std::vector<Distance> select(const Graph& graph, size_t count, const Resources& resources,
                             const std::function<uint64_t(size_t, uint64_t)>& rank_of) {
  const GraphData& data = detail::whole_of(graph);
  std::vector<Distance> found;
  detail::run_with(resources, [&](index::Work& work) {
    const index::PairSummary summary = summarize(data, work);
    if (summary.pairs == 0) throw Error(ErrorCode::unsupported, "no two vertices are joined by a path");
    std::vector<uint64_t> ranks(count);
    for (size_t i = 0; i < count; ++i) {
      ranks[i] = rank_of(i, summary.pairs);
      if (ranks[i] == 0 || ranks[i] > summary.pairs)
        throw Error(
            ErrorCode::bad_input,
            fmt::format("the ranks run from 1 to {}, the number of pairs, so there is no {}", summary.pairs, ranks[i]));
    }
    for (const index::Length length :
         index::select_longest(*counter_of(data, work), summary.longest.length, ranks, work))
      found.push_back(data.scale.distance(length));
  });
  return found;
}

}  // namespace

Diameter diameter(const Graph& graph, const Resources& resources) {
  const GraphData& data = detail::whole_of(graph);
  detail::require_no_negative_length(data, "the diameter");
  index::LongestPair longest;
  detail::run_with(resources, [&](index::Work& work) {
    longest = data.info.graph_class == GraphClass::general
                  ? index::find_diameter(data.edges.load(), *data.distances, work)
                  : summarize(data, work).longest;
  });
  return diameter_of(data, longest);
}

DistanceStats distance_stats(const Graph& graph, const Resources& resources) {
  const GraphData& data = detail::whole_of(graph);
  index::PairSummary summary;
  detail::run_with(resources, [&](index::Work& work) { summary = summarize(data, work); });
  if (summary.pairs == 0) return {};
  int exponent = data.scale.exponent;
  for (; summary.total > 0 && summary.total < detail::power_of_ten(14) * summary.pairs; --exponent) summary.total *= 10;
  return {diameter_of(data, summary.longest),
          detail::decimal((summary.total + summary.pairs / 2) / summary.pairs, exponent), summary.pairs};
}

std::vector<Distance> kth_longest(const Graph& graph, std::span<const uint64_t> ranks, const Resources& resources) {
  return select(graph, ranks.size(), resources, [&](size_t i, uint64_t /*pairs*/) { return ranks[i]; });
}

std::vector<Distance> quantiles(const Graph& graph, std::span<const Distance> shares, const Resources& resources) {
  for (const Distance share : shares) {
    if (share < Distance(0) || share > Distance(1))
      throw Error(ErrorCode::bad_input,
                  fmt::format("a quantile lies between 0 and 1, and {} does not", share.to_string()));
  }
  return select(graph, shares.size(), resources, [&](size_t i, uint64_t pairs) {
    const Wide whole = detail::power_of_ten(18);
    const Wide within = (Wide{detail::Scale{-18}.steps(shares[i])} * pairs + whole - 1) / whole;
    return pairs + 1 - std::max<uint64_t>(static_cast<uint64_t>(within), 1);
  });
}

std::vector<HistogramBin> histogram(const Graph& graph, size_t bins, const Resources& resources) {
  constexpr size_t kMostBins = 10000;
  if (bins == 0 || bins > kMostBins)
    throw Error(ErrorCode::bad_input, fmt::format("a histogram has 1 to {} bins", kMostBins));
  const GraphData& data = detail::whole_of(graph);
  const Distance longest = diameter(graph, resources).length;
  if (!longest.reachable()) return {};
  index::Length width = 1;  // 1, 2, 5, 10, 20...
  for (size_t i = 0; static_cast<size_t>(longest.digits() / width) >= bins; ++i)
    width = i % 3 == 1 ? width / 2 * 5 : width * 2;
  std::vector<uint64_t> counts;
  detail::run_with(resources, [&](index::Work& work) {
    counts = counter_of(data, work)->count_from(0, width, static_cast<size_t>(longest.digits() / width) + 2);
  });
  std::vector<HistogramBin> found;
  for (size_t i = 0; i + 1 < counts.size(); ++i) {
    const index::Length from = static_cast<index::Length>(i) * width;
    found.push_back({data.scale.distance(from), data.scale.distance(from + width), counts[i] - counts[i + 1]});
  }
  return found;
}

}  // namespace furlong
