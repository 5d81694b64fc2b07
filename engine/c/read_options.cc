#include "engine/c/read_options.h"

#include <fmt/core.h>

#include <charconv>
#include <map>

namespace furlong::c {
namespace {

template <class Value>
Value named(std::string_view what, std::string_view name, const std::map<std::string_view, Value>& choices) {
  const auto found = choices.find(name);
  if (found == choices.end()) throw Error(ErrorCode::bad_input, fmt::format("there is no {} '{}'", what, name));
  return found->second;
}

size_t count_in(std::string_view text) {
  size_t count = 0;
  const auto [end, failure] = std::from_chars(text.data(), text.data() + text.size(), count);
  if (failure != std::errc() || end != text.data() + text.size())
    throw Error(ErrorCode::bad_input, fmt::format("'{}' is no count", text));
  return count;
}

std::vector<std::string> items_in(std::string_view text) {
  std::vector<std::string> items(1);
  for (const char each : text) each == ',' ? void(items.emplace_back()) : items.back().push_back(each);
  return items;
}

void set_option(ReadOptions& options, std::string_view key, std::string_view value) {
  const auto flag = [&] {
    return named<bool>("truth value", value, {{"true", true}, {"false", false}, {"yes", true}, {"no", false}});
  };
  const auto delimiter = [&] {
    return value.size() == 1 ? value[0] : named<char>("delimiter", value, {{"tab", '\t'}, {"space", ' '}});
  };
  const auto tree = [&] {
    return named<TreeColumns>(
        "kind of tree", value,
        {{"child-parent", TreeColumns::child_parent}, {"parent-child", TreeColumns::parent_child}});
  };
  const auto mark = [&] {
    return named<DecimalMark>("decimal mark", value, {{"point", DecimalMark::point}, {"comma", DecimalMark::comma}});
  };
  named<std::function<void()>>(
      "option", key,
      {{"format", [&] { options.format = value; }},
       {"weight", [&] { options.weight = value; }},
       {"encoding", [&] { options.encoding = value; }},
       {"vertices", [&] { options.vertices = value; }},
       {"root", [&] { options.root = value; }},
       {"dtd", [&] { options.dtd = value; }},
       {"names", [&] { options.names = value; }},
       {"pick", [&] { options.pick = value; }},
       {"columns", [&] { options.columns = items_in(value); }},
       {"tree", [&] { options.tree = tree(); }},
       {"decimal", [&] { options.decimal_mark = mark(); }},
       {"delimiter", [&] { options.delimiter = delimiter(); }},
       {"skip-rows", [&] { options.skip_rows = count_in(value); }},
       {"header", [&] { options.header = flag(); }},
       {"directed", [&] { options.direction = flag() ? Direction::directed : Direction::undirected; }},
       {"unweighted", [&] { options.unweighted = flag(); }},
       {"follow-refs", [&] { options.follow_references = flag(); }}})();
}

}  // namespace

ReadOptions read_options_of(const char* const* pairs) {
  ReadOptions options;
  for (; pairs != nullptr && *pairs != nullptr; pairs += 2) {
    if (pairs[1] == nullptr) throw Error(ErrorCode::bad_input, fmt::format("option '{}' has no value", pairs[0]));
    set_option(options, pairs[0], pairs[1]);
  }
  return options;
}

}  // namespace furlong::c
