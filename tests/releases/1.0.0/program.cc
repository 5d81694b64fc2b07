// Compiles only while every name, argument and member of the release's C++ headers can be used as it was.
#include <furlong/furlong.h>

#include <concepts>
#include <type_traits>

namespace {

using namespace furlong;  // NOLINT(google-build-using-namespace)
using std::nullopt, std::optional, std::pair, std::span, std::string, std::string_view, std::vector;
using Path = std::filesystem::path;

template <class T>
T any();

#define GIVES(expression, ...) static_assert(std::same_as<decltype(expression), __VA_ARGS__>)
#define ACCEPTS(...) static_assert(std::is_constructible_v<__VA_ARGS__>)

// Programs initialise these structs by position, and name their members.
template <class... Members>
struct With {
  template <class Struct, class... Pointers>
  static constexpr bool in_order(Pointers Struct::*... /*members*/) {
    return (std::same_as<Pointers, Members> && ...) && requires { Struct{any<Members>()...}; };
  }
};

template <class... Values>
constexpr bool count_from(int next, Values... values) {
  return ((static_cast<int>(values) == next++) && ...);
}

using E = ErrorCode;
static_assert(count_from(1, E::bad_input, E::not_found, E::ambiguous, E::exists, E::unsupported, E::limit, E::damaged,
                         E::too_new, E::io));
static_assert(count_from(0, GraphClass::forest, GraphClass::series_parallel_dag, GraphClass::treewidth_2,
                         GraphClass::general));
static_assert(count_from(0, ExtraIndex::keywords, ExtraIndex::farthest));
static_assert(count_from(0, Direction::undirected, Direction::directed));
static_assert(count_from(0, IfExists::fail, IfExists::replace));
static_assert(count_from(0, TreeColumns::none, TreeColumns::child_parent, TreeColumns::parent_child));
static_assert(count_from(0, DecimalMark::detect, DecimalMark::point, DecimalMark::comma));
static_assert(count_from(0, Semantics::slca, Semantics::elca, Semantics::rooted));
static_assert(count_from(0, SpNode::Type::edge, SpNode::Type::series, SpNode::Type::parallel));

static_assert(std::derived_from<Error, std::runtime_error>);
GIVES(Error(E::io, "").code(), ErrorCode);

static_assert(std::convertible_to<int, Distance> && std::convertible_to<double, Distance>);
static_assert(!Distance().reachable() && Distance(15, -1).digits() == 15 && Distance(15, -1).exponent() == -1);
GIVES(Distance::parse(""), Distance);
GIVES(Distance().to_double(), double);
GIVES(Distance().to_string(), string);
GIVES(Distance() <=> Distance(), std::weak_ordering);
static_assert(Vertex() == Vertex() && std::equality_comparable<Property> && std::equality_comparable<Distance>);
GIVES(Vertex().index(), size_t);

using Vertices = vector<Vertex>;
using Texts = vector<string>;
static_assert(With<Vertex, Vertex>::in_order(&VertexPair::from, &VertexPair::to));
static_assert(With<size_t, Vertex, Vertex, Distance>::in_order(&Edge::index, &Edge::source, &Edge::target,
                                                               &Edge::length));
static_assert(With<string, string>::in_order(&Property::key, &Property::value));
using I = GraphInfo;
static_assert(
    With<string, uint64_t, size_t, size_t, bool, size_t, bool, GraphClass, string, uint64_t, uint64_t, Distance, bool,
         vector<ExtraIndex>, uint32_t, Texts>::in_order(&I::name, &I::generation, &I::vertices, &I::edges, &I::directed,
                                                        &I::components, &I::rooted, &I::graph_class, &I::index,
                                                        &I::index_bytes, &I::stored_bytes, &I::step, &I::rounded,
                                                        &I::extra_indexes, &I::format_version, &I::notes));
static_assert(std::same_as<ProgressCallback, std::function<void(string_view, uint64_t, uint64_t)>>);
static_assert(std::same_as<NoteCallback, std::function<void(string_view)>>);
static_assert(With<unsigned, uint64_t, ProgressCallback>::in_order(&Resources::threads, &Resources::memory_limit,
                                                                   &Resources::progress));
static_assert(With<Texts, Texts, Texts>::in_order(&Verification::problems, &Verification::sound_graphs,
                                                  &Verification::damaged_graphs));
static_assert(With<string, NoteCallback>::in_order(&TextOptions::encoding, &TextOptions::note));
using R = ReadOptions;
GIVES((R{TextOptions{}, "", Direction::directed, Texts(), "", false, Path(), TreeColumns::none, "", DecimalMark::point,
         false, Path(), ProgressCallback()}),
      R);
GIVES(std::tuple(R().format, R().direction, R().columns, R().weight, R().unweighted, R().vertices, R().tree, R().root,
                 R().decimal_mark, R().follow_references, R().dtd, R().progress),
      std::tuple<string, optional<Direction>, Texts, string, bool, Path, TreeColumns, string, DecimalMark, bool, Path,
                 ProgressCallback>);
static_assert(With<Distance, optional<VertexPair>>::in_order(&Diameter::length, &Diameter::ends));
static_assert(With<Diameter, Distance, uint64_t>::in_order(&DistanceStats::diameter, &DistanceStats::mean,
                                                           &DistanceStats::pairs));
static_assert(With<Distance, Distance, uint64_t>::in_order(&HistogramBin::from, &HistogramBin::below,
                                                           &HistogramBin::pairs));
static_assert(With<Vertex, Vertex, optional<size_t>, Distance, Distance>::in_order(&Segment::from, &Segment::to,
                                                                                   &Segment::edge, &Segment::start,
                                                                                   &Segment::end));
static_assert(With<Distance, vector<Segment>>::in_order(&Farthest::distance, &Farthest::points));
static_assert(With<Distance, vector<Segment>>::in_order(&Center::radius, &Center::segments));
static_assert(With<optional<Semantics>, size_t>::in_order(&SearchOptions::semantics, &SearchOptions::top));
static_assert(With<string, Vertex, Distance>::in_order(&Match::word, &Match::vertex, &Match::distance));
static_assert(With<Vertex, Distance, vector<Match>, string>::in_order(&SearchResult::vertex, &SearchResult::score,
                                                                      &SearchResult::matches, &SearchResult::snippet));
static_assert(With<Vertex, Distance>::in_order(&Neighbor::vertex, &Neighbor::distance));
static_assert(With<SpNode::Type, Vertex, Vertex, size_t, vector<size_t>>::in_order(&SpNode::type, &SpNode::source,
                                                                                   &SpNode::sink, &SpNode::edge,
                                                                                   &SpNode::children));
static_assert(With<bool, optional<VertexPair>, bool, Resources>::in_order(
    &SpTreeOptions::binary, &SpTreeOptions::terminals, &SpTreeOptions::parallel, &SpTreeOptions::resources));
static_assert(With<bool, vector<SpNode>, size_t, string, vector<Vertices>>::in_order(&SpTree::series_parallel,
                                                                                     &SpTree::nodes, &SpTree::rounds,
                                                                                     &SpTree::reason, &SpTree::k4));
static_assert(With<size_t, vector<Vertices>, vector<pair<size_t, size_t>>>::in_order(&TreeDecomposition::width,
                                                                                     &TreeDecomposition::bags,
                                                                                     &TreeDecomposition::edges));
static_assert(With<Vertices, std::array<Vertices, 2>>::in_order(&Separator::separator, &Separator::sides));
using S = SolveOptions;
static_assert(With<Vertices, string, string, string, std::function<Distance(Vertex, Distance)>, Resources>::in_order(
    &S::terminals, &S::cost, &S::setup_cost, &S::demand, &S::service_cost, &S::resources));
static_assert(With<Distance, Vertices, vector<Edge>, vector<int>>::in_order(&Solution::value, &Solution::vertices,
                                                                            &Solution::edges, &Solution::colors));

static_assert(std::copyable<Graph> && std::copyable<Database>);
static_assert(std::movable<GraphBuilder> && std::movable<GraphUpdate> && std::movable<Transaction>);
ACCEPTS(GraphBuilder);
ACCEPTS(GraphBuilder, Direction);
ACCEPTS(GraphUpdate);

[[maybe_unused]] void changes(GraphBuilder& b, GraphUpdate& u, Transaction& t, const Database& d, string_view s,
                              size_t i) {
  GIVES(b.vertex_count() + b.edge_count() + b.add_vertex(s), size_t);
  GIVES(b.add_vertices(span<const string_view>(), span<size_t>()), void);
  GIVES((b.add_numbered_vertices(i), b.add_numbered_vertices(i, 1)), void);
  GIVES(b.find_vertex(s), optional<size_t>);
  GIVES(b.add_edge(s, s) + b.add_edge("a", "b", 0.5) + b.add_edge(i, i) + b.add_edge(1, 2, 3), size_t);
  GIVES((b.set_vertex_property(i, s, s), b.set_edge_property(i, s, s), b.add_root(i), b.add_alias_key(s)), void);
  GIVES((b.add_index(ExtraIndex::keywords), b.set_direction(Direction::directed), b.double_edges()), void);
  GIVES(b.add_document(s, s) + b.add_element(i, s) + u.size(), size_t);
  GIVES(u.set_origin("").add_vertex(s).remove_vertex(s).add_edge(s, s).add_edge(s, s, 1).remove_edge(s, s),
        GraphUpdate&);
  GIVES(u.set_length(s, s, 1).set_edge_property(s, s, s, nullopt).set_vertex_property(s, s, s), GraphUpdate&);
  GIVES((t.build(s, std::move(b)), t.build(s, GraphBuilder(), IfExists::replace)), void);
  GIVES((t.update(s, std::move(u)), t.update(s, {}), t.drop(s), t.commit()), void);
  GIVES((Database::open(Path()), Database::open_or_create("")), Database);
  GIVES(d.graph_names(), Texts);
  GIVES(d.contains(s), bool);
  GIVES((d.graph(), d.graph(s)), Graph);
  GIVES((d.transaction(), d.transaction({})), Transaction);
  GIVES((d.build(s, std::move(b)), d.build(s, GraphBuilder(), IfExists::replace, {})), Graph);
  GIVES((d.update(s, std::move(u)), d.update(s, {}, {})), Graph);
  GIVES((d.drop(s), d.backup(Path())), void);
  GIVES(d.verify(), Verification);
  GIVES((version(), to_string(GraphClass::forest), to_string(ExtraIndex::keywords)), string_view);
  GIVES(extra_index_named(s), ExtraIndex);
}

[[maybe_unused]] void questions(const Graph& g, Vertex v, const Edge& e, string_view s, Vertices& many,
                                vector<Distance>& out) {
  GIVES(g.info(), const GraphInfo&);
  GIVES((g.vertex(s), g.vertex_at(0)), Vertex);
  GIVES((g.find(s), g.parent(v), g.lca(v, v)), optional<Vertex>);
  GIVES(g.find(span<const string_view>(), many), void);
  GIVES(g.name(v), string);
  GIVES((g.properties(v), g.properties(e)), vector<Property>);
  GIVES(g.property(v, s), optional<string>);
  GIVES((g.edge_at(0), edge_between(g, v, v)), Edge);
  GIVES((g.vertex_keys(), g.edge_keys(), problem_names(), readable_formats(), writable_formats()), Texts);
  GIVES(g.neighbors(v), vector<Edge>);
  GIVES(g.distance(v, v), Distance);
  GIVES(g.reaches(v, v) && g.is_ancestor(v, v), bool);
  GIVES((g.distances(vector<VertexPair>(), out), g.distances(vector<size_t>(), vector<size_t>(), span<double>())),
        void);
  GIVES(g.distances(v), vector<Distance>);
  GIVES(g.matrix(many, many, any<void (*)(size_t, span<const Distance>)>()), void);
  GIVES(g.path(v, v), Vertices);
  GIVES((diameter(g), diameter(g, {})), Diameter);
  GIVES((distance_stats(g), distance_stats(g, {})), DistanceStats);
  GIVES((kth_longest(g, {}), kth_longest(g, vector<uint64_t>(), {}), quantiles(g, out), quantiles(g, out, {})),
        vector<Distance>);
  GIVES((histogram(g, 1), histogram(g, 1, {})), vector<HistogramBin>);
  GIVES((farthest(g, v), farthest(g, e, 0), farthest_vertices(g, v), farthest_vertices(g, e, 0)), Farthest);
  GIVES((center(g), center(g, {})), Center);
  GIVES((search(g, s), search(g, s, {})), vector<SearchResult>);
  GIVES((nearest(g, v, "word"), nearest(g, v, s, 0)), vector<Neighbor>);
  GIVES((sp_tree(g), sp_tree(g, {})), SpTree);
  GIVES((tree_decomposition(g), tree_decomposition(g, {})), TreeDecomposition);
  GIVES((separator(g), separator(g, s)), Separator);
  GIVES((solve(g, s), solve(g, s, {})), Solution);
}

[[maybe_unused]] void files(const Graph& g, const Path& p, string& line, const NoteCallback& sink) {
  const auto ignore = [](const auto&...) {};
  GIVES((read_graph(p), read_graph(p, {})), GraphBuilder);
  GIVES((default_graph_name(p), dot_string("")), string);
  GIVES((write_graph(g, "", sink), write_graph(g, "", sink, sink), append_field(line, "")), void);
  GIVES((read_pairs(p, g, ignore), read_pairs(p, g, ignore, {}), read_points(p, g, ignore),
         read_points(p, g, ignore, {})),
        void);
  GIVES((read_vertices(p, g), read_vertices(p, g, {})), Vertices);
  GIVES((read_update(p), read_update(p, {})), GraphUpdate);
}

}  // namespace
