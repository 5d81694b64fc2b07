#include "index/distance/series_parallel/sp_dag_index.h"

#include <utility>

#include "index/distance/pairwise_index-inl.h"
#include "index/distance/range_min.h"

namespace furlong::index {
namespace {

using HWY_NAMESPACE::PairwiseIndex;

// Junctions are numbered in preorder after the source (0) and the sink (1). Junction j has key 2j + 1, and a parallel
// node twice the number of the next junction, so an ancestor's key is never the greater and parity gives the type.
constexpr uint32_t junction_key(uint32_t junction) { return 2 * junction + 1; }

template <class T>
struct End {
  T distance;  // to the sink for the start of a query, from the source for its end
  std::make_unsigned_t<T> least_key;
};

template <class T>
class SpDagView final : public PairwiseIndex<SpDagView<T>> {
 public:
  explicit SpDagView(const storage::ColumnSource& columns)
      : PairwiseIndex<SpDagView>(columns),
        starts_(columns.column<End<T>>("distance.starts")),
        ends_(columns.column<End<T>>("distance.ends")),
        gaps_(columns, "distance.gaps"),
        through_(columns.column<T>("distance.through")),
        junctions_(columns.column<VertexId>("sp_dag.junctions")),
        hops_(columns.column<std::array<VertexId, 2>>("sp_dag.hops")) {}

  [[gnu::always_inline]] void prefetch(Slot from, Slot to) const {
    const Slot needed = -static_cast<Slot>(from < to);
    starts_.prefetch(from & needed);
    ends_.prefetch(to & needed);
  }

  // Random pairs defeat branch prediction, so one against the order reads the two terminals and discards the result.
  [[gnu::always_inline]] Length query(Slot from, Slot to) const {
    if (RangeMin::in_one_block(from, to)) [[unlikely]] {
      return from < to ? across(from, to, gaps_.near(from, to), true) : from == to ? 0 : kInfinite;
    }
    const Slot ordered = -static_cast<Slot>(from < to);
    const Slot low = from & ordered;
    const Slot high = (to & ordered) | (Slot{1} << RangeMin::kBlockShift & ~ordered);
    return across(low, high, least_key(low, high), ordered != 0);
  }

  std::vector<VertexId> path(VertexId from, VertexId to) const override {
    if (from == to) return {from};
    const Slot low = this->slot(from);
    const Slot high = this->slot(to);
    if (this->distance(low, high) == kInfinite) return {};
    const uint32_t key = RangeMin::in_one_block(low, high) ? gaps_.near(low, high) : least_key(low, high);
    const VertexId junction = junctions_[key / 2];
    std::vector<VertexId> route{from};
    while (route.back() != junction) route.push_back(hops_[route.back()][0]);
    const auto descended = static_cast<ptrdiff_t>(route.size());
    for (VertexId v = to; v != junction; v = hops_[v][1]) route.push_back(v);
    std::reverse(route.begin() + descended, route.end());
    return route;
  }

 private:
  [[gnu::always_inline]] uint32_t least_key(Slot low, Slot high) const {
    return gaps_.far(low, high, static_cast<uint32_t>(starts_[low].least_key),
                     static_cast<uint32_t>(ends_[high].least_key));
  }

  [[gnu::always_inline]] Length across(Slot low, Slot high, uint32_t key, bool ordered) const {
    const Length reached = -static_cast<Length>(key & static_cast<uint32_t>(ordered));
    const Length length = Length{starts_[low].distance} + ends_[high].distance - through_[key / 2];
    return (length & reached) | (kInfinite & ~reached);
  }

  storage::Column<End<T>> starts_;
  storage::Column<End<T>> ends_;
  RangeMin gaps_;  // the least key from the slot before through this one
  storage::Column<T> through_;
  storage::Column<VertexId> junctions_;
  storage::Column<std::array<VertexId, 2>> hops_;  // by vertex: the next towards the sink, and towards the source
};

struct Junction {
  Length from_source = 0;  // relative to its series node's terminals until the walk down
  Length to_sink = 0;
};

class SpDagBuilder {
 public:
  SpDagBuilder(const EdgeList& graph, const SpTree& tree)
      : junctions_(graph.vertices), junction_vertices_(graph.vertices), hops_(graph.vertices, {kNone, kNone}) {
    walk_up(graph, tree);
    walk_down(tree);
  }

  void store(storage::ColumnSet& columns) && {
    const Array<RangeMin::Ends> ends = RangeMin::store(std::move(gaps_), "distance.gaps", columns);
    const bool narrow = std::all_of(junctions_.begin(), junctions_.end(), [](const Junction& junction) {
      return std::in_range<int32_t>(std::abs(junction.from_source) + std::abs(junction.to_sink));
    });
    narrow ? store_lengths<int32_t>(ends, columns) : store_lengths<int64_t>(ends, columns);
    for (uint32_t& entry : in_order_) entry = junction_vertices_[entry];
    store_slots(std::move(in_order_), columns);
    columns.add("sp_dag.junctions", std::move(junction_vertices_));
    columns.add("sp_dag.hops", std::move(hops_));
  }

 private:
  // Finds the shortest path across every node, with its second vertex and its last but one.
  void walk_up(const EdgeList& graph, const SpTree& tree) {
    struct Crossing {
      Length length;
      VertexId second;
      VertexId last_but_one;
    };
    std::vector<Crossing> stack;
    size_t junction = junctions_.size();
    for (size_t i = tree.nodes.size(); i-- > 0;) {
      constexpr size_t kAhead = 32;
      if (i >= kAhead && tree.nodes[i - kAhead].type() == SpType::edge) {
        __builtin_prefetch(&graph.edges[tree.nodes[i - kAhead].id()]);
      }
      const SpNode node = tree.nodes[i];
      if (node.type() == SpType::edge) {
        const Edge& edge = graph.edges[node.id()];
        stack.push_back({edge.length, edge.target, edge.source});
        continue;
      }
      const Crossing left = stack.back();
      stack.pop_back();
      Crossing& right = stack.back();
      if (node.type() == SpType::series) {
        junctions_[--junction] = {left.length, right.length};
        junction_vertices_[junction] = node.id();
        hops_[node.id()] = {right.second, left.last_but_one};
        right = {left.length + right.length, left.second, right.last_but_one};
      } else if (left.length < right.length) {
        right = left;
      }
    }
    junctions_[0].to_sink = junctions_[1].from_source = stack.back().length;
    junction_vertices_[0] = tree.source;
    junction_vertices_[1] = tree.sink;
    hops_[tree.source][0] = stack.back().second;
    hops_[tree.sink][1] = stack.back().last_but_one;
  }

  void walk_down(const SpTree& tree) {
    struct Open {  // a node whose left child is being walked
      uint32_t key;
      uint32_t source;
      uint32_t sink;
    };
    std::vector<Open> stack{{junction_key(1), 1, 1}};
    uint32_t source = 0;
    uint32_t sink = 1;
    uint32_t next = 2;
    uint32_t gap = junction_key(0);
    in_order_.reserve(junctions_.size());
    gaps_.reserve(junctions_.size());
    in_order_.push_back(0);
    gaps_.push_back(gap);
    for (const SpNode node : tree.nodes) {
      if (node.type() == SpType::parallel) {
        stack.push_back({2 * next, source, sink});
      } else if (node.type() == SpType::series) {
        junctions_[next].from_source += junctions_[source].from_source;
        junctions_[next].to_sink += junctions_[sink].to_sink;
        stack.push_back({junction_key(next), next, sink});
        sink = next++;
      } else {
        const Open passed = stack.back();
        stack.pop_back();
        source = passed.source;
        sink = passed.sink;
        gap = std::min(gap, passed.key);
        if (passed.key % 2 == 0) continue;
        in_order_.push_back(source);
        gaps_.push_back(std::exchange(gap, passed.key));
      }
    }
  }

  template <class T>
  void store_lengths(const Array<RangeMin::Ends>& block_ends, storage::ColumnSet& columns) const {
    Array<End<T>> starts(junctions_.size());
    Array<End<T>> ends(junctions_.size());
    Array<T> through(junctions_.size());
    for (size_t s = 0; s < junctions_.size(); ++s) {
      const Junction& junction = junctions_[in_order_[s]];
      starts[s] = {static_cast<T>(junction.to_sink), block_ends[s].after};
      ends[s] = {static_cast<T>(junction.from_source), block_ends[s].through};
      through[in_order_[s]] = static_cast<T>(junction.from_source + junction.to_sink);
    }
    columns.add("distance.starts", std::move(starts));
    columns.add("distance.ends", std::move(ends));
    columns.add("distance.through", std::move(through));
  }

  Array<Junction> junctions_;
  Array<VertexId> junction_vertices_;
  Array<std::array<VertexId, 2>> hops_;
  Array<uint32_t> in_order_;  // the junction at each slot
  Array<uint32_t> gaps_;
};

}  // namespace

void build_sp_dag_index(const EdgeList& graph, const SpTree& tree, storage::ColumnSet& columns) {
  SpDagBuilder(graph, tree).store(columns);
}

std::unique_ptr<DistanceIndex> open_sp_dag_index(const storage::ColumnSource& columns) {
  if (columns.pages("distance.through").shape().element_bytes == sizeof(int32_t)) {
    return std::make_unique<SpDagView<int32_t>>(columns);
  }
  return std::make_unique<SpDagView<int64_t>>(columns);
}

}  // namespace furlong::index
