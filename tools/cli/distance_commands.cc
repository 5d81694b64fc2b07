#include "tools/cli/call.h"

namespace furlong::cli {
namespace {

// A slow answer deserves its reason.
const Graph& graph_for_distances(Call& call) {
  const GraphInfo& info = call.graph().info();
  if (info.index.ends_with("-search") || info.index == "simple-paths") call.note(info.notes.back());
  return call.graph();
}

// `distance` and `reach` differ only in what they print of the distance.
template <class Answer>
void answer_pairs(Call& call, std::string_view key, Answer answer) {
  if (call.arguments.size() != (call.has("--pairs") ? 0 : 2))
    throw UsageError("give either two vertices or --pairs FILE");
  const Graph& graph = graph_for_distances(call);
  const auto put_object = [&](VertexPair pair, Distance distance) {
    call.out.begin_object()
        .member("from", call.name(pair.from))
        .member("to", call.name(pair.to))
        .member(key, answer(distance))
        .end_object();
  };
  if (!call.has("--pairs")) {
    const VertexPair pair{call.vertex(0), call.vertex(1)};
    const Distance distance = graph.distance(pair.from, pair.to);
    return call.json() ? put_object(pair, distance) : call.out.line(answer(distance));
  }
  const bool json = call.json();
  if (json) call.out.begin_array();
  std::vector<Distance> distances;
  const auto on_batch = [&](std::span<const VertexPair> pairs) {
    distances.resize(pairs.size());
    graph.distances(pairs, distances);
    for (size_t i = 0; i < pairs.size(); ++i) {
      json ? put_object(pairs[i], distances[i])
           : call.out.line(call.name(pairs[i].from), call.name(pairs[i].to), answer(distances[i]));
    }
    call.out.flush();  // the other end of a pipe may be waiting for these
  };
  read_pairs(call.text("--pairs"), graph, on_batch, call.text_options());
  if (json) call.out.end_array();
}

void distance(Call& call) {
  answer_pairs(call, "distance", [](Distance found) { return found; });
}

void reach(Call& call) {
  answer_pairs(call, "reachable", [](Distance found) { return found.reachable(); });
}

void path(Call& call) {
  const VertexPair pair{call.vertex(0), call.vertex(1)};
  const std::vector<Vertex> route = graph_for_distances(call).path(pair.from, pair.to);
  if (call.json()) {
    call.out.begin_object().member("from", call.name(pair.from)).member("to", call.name(pair.to));
    call.out.member("distance", call.graph().distance(pair.from, pair.to))
        .member("path", call.names(route))
        .end_object();
    return;
  }
  for (const Vertex v : route) call.out.line(call.name(v));
}

void distances(Call& call) {
  const Vertex from = call.vertex(0);
  const std::vector<Distance> row = graph_for_distances(call).distances(from);
  const bool json = call.json();
  if (json) call.out.begin_object().member("from", call.name(from)).key("distances").begin_array();
  for (size_t i = 0; i < row.size(); ++i) {
    const std::string name = call.name(call.graph().vertex_at(i));
    json ? void(call.out.begin_object().member("vertex", name).member("distance", row[i]).end_object())
         : call.out.line(name, row[i]);
  }
  if (json) call.out.end_array().end_object();
}

std::vector<Vertex> listed_or_all(Call& call, std::string_view option) {
  if (call.has(option)) return read_vertices(call.text(option), call.graph(), call.text_options());
  std::vector<Vertex> all(call.graph().info().vertices);
  for (size_t i = 0; i < all.size(); ++i) all[i] = call.graph().vertex_at(i);
  return all;
}

void matrix(Call& call) {
  const std::vector<Vertex> from = listed_or_all(call, "--from");
  // One list on standard input serves as both.
  const std::vector<Vertex> to = call.text("--to") == call.text("--from") ? from : listed_or_all(call, "--to");
  const bool json = call.json();
  if (json) {
    call.out.begin_object()
        .member("from", call.names(from))
        .member("to", call.names(to))
        .key("distances")
        .begin_array();
  } else {
    call.out.field("");
    for (const Vertex v : to) call.out.field(call.name(v));
    call.out.end_line();
  }
  graph_for_distances(call).matrix(from, to, [&](size_t i, std::span<const Distance> row) {
    if (json) {
      call.out.value(row);
    } else {
      call.out.field(call.name(from[i]));
      for (const Distance& cell : row) call.out.field(cell);
      call.out.end_line();
    }
    if (!Output::goes_to_terminal()) call.terminal.progress("rows", i, from.size());
  });
  if (json) call.out.end_array().end_object();
}

constexpr Option kPairsOption{"--pairs", "FILE", "Answer each line of two names, in order; - is standard input"};

}  // namespace

std::vector<Command> distance_commands() {
  return {
      {"distance",
       "(U V | --pairs FILE)",
       0,
       2,
       "Print the length of a shortest path, or inf",
       {kPairsOption, kLabelOption, kEncodingOption},
       "furlong distance roads.db Bergen Trondheim",
       distance},
      {"reach",
       "(U V | --pairs FILE)",
       0,
       2,
       "Print whether there is a path",
       {kPairsOption, kLabelOption, kEncodingOption},
       "furlong reach roads.db Bergen Trondheim",
       reach},
      {"path",
       "U V",
       2,
       2,
       "Print a shortest path, one vertex a line",
       {kLabelOption},
       "furlong path roads.db Bergen Trondheim",
       path},
      {"distances",
       "U",
       1,
       1,
       "Print the distance to every vertex",
       {kLabelOption},
       "furlong distances roads.db Oslo",
       distances},
      {"matrix",
       "",
       0,
       0,
       "Print a table of distances, with names in the first row and column",
       {{"--from", "FILE", "The rows, one name a line; every vertex by default"},
        {"--to", "FILE", "The columns, likewise"},
        kLabelOption,
        kEncodingOption},
       "printf 'Oslo\\nBergen\\n' | furlong matrix roads.db --from -",
       matrix},
  };
}

}  // namespace furlong::cli
