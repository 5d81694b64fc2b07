#include <fmt/core.h>

#include <utility>
#include <variant>

#include "engine/basics/unicode.h"
#include "engine/changes/draft.h"
#include "engine/changes/update.h"
#include "engine/database/database_state.h"
#include "furlong/database.h"
#include "storage/commit.h"

namespace furlong {
namespace detail {

struct TransactionState {
  struct Build {
    Parts parts;
    IfExists if_exists;
  };
  struct Drop {};
  using Update = std::vector<Change>;

  struct Step {
    std::string graph;
    std::variant<Build, Update, Drop> action;
  };

  std::shared_ptr<DatabaseState> database;
  Resources resources;
  std::vector<Step> steps;
};

namespace {

// One graph as the steps so far leave it. No parts means no graph.
struct Pending {
  Parts stored;
  Parts current;
};

void apply(const TransactionState& state, const TransactionState::Step& step, const storage::Snapshot& base,
           Parts& parts) {
  if (const auto* build = std::get_if<TransactionState::Build>(&step.action)) {
    if (!parts.empty() && build->if_exists == IfExists::fail) {
      throw Error(ErrorCode::exists,
                  fmt::format("{} has a graph {} already", state.database->directory().path(), quote(step.graph)));
    }
    parts = build->parts;
  } else if (parts.empty()) {
    throw state.database->no_such_graph(step.graph, base.graph_names());
  } else if (const auto* changes = std::get_if<TransactionState::Update>(&step.action)) {
    parts = apply_changes(GraphData(step.graph, 0, parts), *changes, state.resources);
  } else {
    parts.clear();
  }
}

void write(const std::string& name, const Pending& graph, storage::Commit& commit) {
  if (graph.current.empty()) return commit.drop(name);
  for (const auto& [part, columns] : graph.stored) {
    if (!graph.current.contains(part)) commit.drop(name, part);
  }
  for (const auto& [part, columns] : graph.current) {
    const auto stored = graph.stored.find(part);
    if (stored == graph.stored.end() || stored->second != columns) commit.put(name, part, *columns);
  }
}

}  // namespace
}  // namespace detail

using State = detail::TransactionState;

Transaction::Transaction(std::shared_ptr<detail::DatabaseState> database, Resources resources)
    : state_(std::make_unique<State>(State{std::move(database), std::move(resources), {}})) {}
Transaction::Transaction(Transaction&&) noexcept = default;
Transaction& Transaction::operator=(Transaction&&) noexcept = default;
Transaction::~Transaction() = default;

State& Transaction::state() const {
  if (!state_) throw Error(ErrorCode::bad_input, "this Transaction has been moved from");
  return *state_;
}

void Transaction::build(std::string_view name, GraphBuilder graph, IfExists if_exists) {
  if (name.empty()) throw Error(ErrorCode::bad_input, "a graph's name is empty");
  detail::require_utf8(name, "the graph's name");
  state().steps.push_back(
      {std::string(name), State::Build{std::move(graph.draft()).build(state().resources), if_exists}});
}

void Transaction::update(std::string_view name, GraphUpdate changes) {
  state().steps.push_back({std::string(name), std::move(changes.changes_)});
}

void Transaction::drop(std::string_view name) { state().steps.push_back({std::string(name), State::Drop{}}); }

void Transaction::commit() {
  const std::vector<State::Step> steps = std::exchange(state().steps, {});
  if (steps.empty()) return;
  detail::DatabaseState& database = *state().database;
  if (database.may_create()) database.directory().create();
  storage::Commit commit(database.directory());

  std::map<std::string, detail::Pending> graphs;
  for (const State::Step& step : steps) {
    const auto [entry, is_new] = graphs.try_emplace(step.graph);
    detail::Pending& graph = entry->second;
    if (const auto record = is_new ? commit.base().find(step.graph) : std::nullopt) {
      graph.current = graph.stored = detail::open_parts(commit.base(), *record);
    }
    detail::apply(state(), step, commit.base(), graph.current);
  }
  if (state().resources.progress) state().resources.progress("writing", 0, 0);
  for (const auto& [name, graph] : graphs) detail::write(name, graph, commit);
  commit.finish();
  database.forget_snapshot();
}

}  // namespace furlong
