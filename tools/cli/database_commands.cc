#include <fmt/format.h>

#include "tools/cli/call.h"

namespace furlong::cli {
namespace {

template <class Put>
void for_each_fact(const GraphInfo& info, Put put) {
  put("graph", info.name);
  put("vertices", info.vertices);
  put("edges", info.edges);
  put("directed", info.directed);
  put("components", info.components);
  put("class", to_string(info.graph_class));
  put("rooted", info.rooted);
  put("index", info.index);
  put("index_bytes", info.index_bytes);
  put("stored_bytes", info.stored_bytes);
  std::vector<std::string_view> extras;
  for (const ExtraIndex kind : info.extra_indexes) extras.push_back(to_string(kind));
  put("with", extras);
  put("step", info.step);
  put("rounded", info.rounded);
  put("generation", info.generation);
  put("format_version", info.format_version);
}

template <class Value>
void put_line(Output& out, std::string_view key, const Value& value) {
  out.line(key, value);
}

void put_line(Output& out, std::string_view key, const std::vector<std::string_view>& items) {
  out.line(key, fmt::format("{}", fmt::join(items, ",")));
}

void describe(Call& call, const GraphInfo& info) {
  for (const std::string& note : info.notes) call.note(note);
  if (!call.json())
    return for_each_fact(info, [&](std::string_view key, const auto& value) { put_line(call.out, key, value); });
  call.out.begin_object();
  for_each_fact(info, [&](std::string_view key, const auto& value) { call.out.member(key, value); });
  call.out.member("notes", call.notes()).end_object();
}

std::vector<std::string> split_at_commas(const std::string& text) {
  std::vector<std::string> items(1);
  for (const char c : text) c == ',' ? void(items.emplace_back()) : items.back().push_back(c);
  return items;
}

ReadOptions read_options(Call& call) {
  call.forbid_together("--directed", "--undirected");
  call.forbid_together("--directed", "--tree");
  call.forbid_together("--weight", "--unweighted");
  ReadOptions options;
  static_cast<TextOptions&>(options) = call.text_options();
  if (call.choice("--format", readable_formats())) options.format = call.text("--format");
  if (call.has("--directed")) options.direction = Direction::directed;
  if (call.has("--undirected")) options.direction = Direction::undirected;
  if (call.has("--columns")) {
    options.columns = split_at_commas(call.text("--columns"));
    if (options.columns.size() < 2 || options.columns.size() > 3)
      throw UsageError("--columns takes SOURCE,TARGET[,LENGTH]");
    if (options.columns.size() == 3 && call.has("--weight"))
      throw UsageError("--columns names the length, and so does --weight");
  }
  if (const auto tree = call.choice("--tree", {"child-parent", "parent-child"})) {
    options.tree = *tree == 0 ? TreeColumns::child_parent : TreeColumns::parent_child;
  }
  if (const auto mark = call.choice("--decimal", {"point", "comma"})) {
    options.decimal_mark = *mark == 0 ? DecimalMark::point : DecimalMark::comma;
  }
  options.weight = call.text("--weight");
  options.unweighted = call.has("--unweighted");
  options.vertices = call.text("--vertices");
  options.follow_references = call.has("--follow-refs");
  options.dtd = call.text("--dtd");
  options.root = call.text("--root");
  options.progress = call.resources().progress;
  return options;
}

std::vector<ExtraIndex> extra_indexes(const Call& call) {
  std::vector<ExtraIndex> kinds;
  for (const std::string& name :
       call.has("--with") ? split_at_commas(call.text("--with")) : std::vector<std::string>()) {
    try {
      kinds.push_back(extra_index_named(name));
    } catch (const Error& error) {
      throw UsageError(fmt::format("--with: {}", error.what()));
    }
  }
  return kinds;
}

void build(Call& call) {
  const std::vector<ExtraIndex> extras = extra_indexes(call);
  const ReadOptions options = read_options(call);
  const std::string name = call.has("--graph") ? call.text("--graph") : default_graph_name(call.arguments[0]);
  const Database database = Database::open_or_create(call.database_path);
  if (!call.has("--replace") && database.contains(name)) {
    throw Error(ErrorCode::exists,
                fmt::format("{} has a graph '{}' already; give --replace, or another name with --graph",
                            call.database_path, name));
  }
  GraphBuilder builder = read_graph(call.arguments[0], options);
  for (const ExtraIndex kind : extras) builder.add_index(kind);
  const Graph graph = database.build(name, std::move(builder),
                                     call.has("--replace") ? IfExists::replace : IfExists::fail, call.resources());
  if (call.has("--root") && graph.info().graph_class != GraphClass::forest)
    call.note("the graph is no forest, so --root has no effect");
  const bool wants_farthest = std::count(extras.begin(), extras.end(), ExtraIndex::farthest) > 0;
  if (wants_farthest && (graph.info().directed || graph.info().graph_class == GraphClass::general)) {
    call.note("the farthest index is for undirected graphs of treewidth 2, so here those questions take a search");
  }
  describe(call, graph.info());
}

void list(Call& call) {
  const Database database = call.database();
  if (call.json()) call.out.begin_array();
  for (const std::string& name : call.has("--graph") ? std::vector{call.text("--graph")} : database.graph_names()) {
    const GraphInfo info = database.graph(name).info();
    if (call.json()) {
      call.out.begin_object();
      for_each_fact(info, [&](std::string_view key, const auto& value) { call.out.member(key, value); });
      call.out.end_object();
    } else {
      call.out.line(name, info.vertices, info.edges, to_string(info.graph_class));
    }
  }
  if (call.json()) call.out.end_array();
}

void info(Call& call) { describe(call, call.graph().info()); }

void update(Call& call) {
  const std::string name = call.graph().info().name;
  describe(call,
           call.database().update(name, read_update(call.arguments[0], call.text_options()), call.resources()).info());
}

void export_graph(Call& call) {
  const bool has_format = call.choice("--format", writable_formats()).has_value();
  if (has_format && call.json() && call.text("--format") != "json")
    throw UsageError("--json and this --format exclude each other");
  const std::string format = has_format ? call.text("--format") : call.json() ? "json" : "edges";
  write_graph(
      call.graph(), format, [&](std::string_view text) { call.out.raw(text); }, call.text_options().note);
}

void drop(Call& call) {
  if (!call.has("--graph")) throw UsageError("drop needs --graph NAME");
  call.database().drop(call.text("--graph"));
  if (call.json()) call.out.begin_object().member("dropped", call.text("--graph")).end_object();
}

void verify(Call& call) {
  const Verification result = call.database().verify();
  for (const std::string& problem : result.problems) call.terminal.say(problem);
  call.exit_status = result.problems.empty() ? 0 : 3;
  if (call.json()) {
    call.out.begin_object().member("sound", result.sound_graphs).member("damaged", result.damaged_graphs);
    call.out.member("problems", result.problems).end_object();
    return;
  }
  for (const std::string& name : result.sound_graphs) call.out.line(name, "sound");
  for (const std::string& name : result.damaged_graphs) call.out.line(name, "damaged");
}

void backup(Call& call) {
  call.database().backup(call.arguments[0]);
  if (call.json()) call.out.begin_object().member("backup", call.arguments[0]).end_object();
}

constexpr Option kMemoryLimitOption{
    "--memory-limit", "SIZE", "Leave out labels that need more, such as 4G; four fifths of the free memory by default"};

}  // namespace

std::vector<Command> database_commands() {
  return {
      {"build",
       "FILE",
       1,
       1,
       "Read and index a graph, creating the database if needed",
       {{"--replace", "", "Replace a graph of the same name; by default the name is the file's stem"},
        {"--format", "NAME", "The file's format; by default its content decides"},
        {"--directed", "", "Read each edge as one way, whatever the file says"},
        {"--undirected", "", "Read each edge as both ways, whatever the file says"},
        {"--columns", "S,T[,L]", "A table's source, target and length columns: names, or numbers from 1"},
        {"--weight", "PROPERTY", "Take lengths from this column or edge property"},
        {"--unweighted", "", "Give every edge length 1"},
        {"--vertices", "FILE", "A table of vertex properties"},
        {"--tree", "ORDER", "Read a table as a rooted tree: child-parent or parent-child"},
        {"--root", "VERTEX", "Root a forest's tree here"},
        {"--with", "INDEXES", "Store further indexes: farthest, keywords. XML gets the second unasked"},
        {"--follow-refs", "", "Make edges of an XML document's ID references"},
        {"--dtd", "FILE", "Use this DTD in place of the one that an XML document names"},
        {"--decimal", "MARK", "A table's decimal mark: point or comma"},
        kEncodingOption,
        kMemoryLimitOption},
       "furlong build roads.db roads.csv --weight km",
       build},
      {"list", "", 0, 0, "Print each graph's name, vertices, edges and class", {}, "furlong list roads.db", list},
      {"info", "", 0, 0, "Describe a graph and its index", {}, "furlong info roads.db --json", info},
      {"update",
       "FILE",
       1,
       1,
       "Apply every line or none: + U V [LENGTH], - U V, = U V LENGTH, + U, - U",
       {kEncodingOption, kMemoryLimitOption},
       "echo '+ Oslo Bergen 463' | furlong update roads.db -",
       update},
      {"export",
       "",
       0,
       0,
       "Print the graph in a file format",
       {{"--format", "NAME", "edges (the default), csv, dimacs, graphml, dot, newick or json"}},
       "furlong export roads.db --format graphml > roads.graphml",
       export_graph},
      {"drop", "--graph NAME", 0, 0, "Remove a graph", {}, "furlong drop roads.db --graph roads", drop},
      {"verify",
       "",
       0,
       0,
       "Check every stored byte, and say which graphs are sound",
       {},
       "furlong verify roads.db",
       verify},
      {"backup",
       "DEST",
       1,
       1,
       "Make a consistent copy that opens as a database",
       {},
       "furlong backup roads.db copy.db",
       backup},
  };
}

}  // namespace furlong::cli
