#include "engine/formats/tables/header.h"

#include <array>
#include <functional>
#include <set>
#include <unordered_map>

#include "engine/formats/input/words.h"

namespace furlong::formats {
namespace {

struct WordPair {
  std::string_view first;
  std::string_view second;
  bool is_certain;
};

// The likeliest first. Both words may carry the same addition before or after them.
constexpr std::array<WordPair, 15> kWordPairs{{{"source", "target", true},
                                               {"from", "to", true},
                                               {"parent", "child", true},
                                               {"source", "destination", true},
                                               {"source", "dest", true},
                                               {"src", "dst", true},
                                               {"src", "dest", true},
                                               {"src", "tgt", true},
                                               {"origin", "destination", true},
                                               {"origin", "dest", true},
                                               {"1", "2", false},
                                               {"start", "end", false},
                                               {"tail", "head", false},
                                               {"u", "v", false},
                                               {"a", "b", false}}};

bool names_a_vertex(std::string_view addition) {
  static constexpr std::array<std::string_view, 9> kWords{"",    "id",      "node", "nodeid",  "vertex",
                                                          "bus", "station", "stop", "vertexid"};
  return std::find(kWords.begin(), kWords.end(), addition) != kWords.end();
}

std::vector<EndColumns> matches(const Header& simple, const WordPair& words) {
  std::unordered_map<std::string_view, size_t> position;
  for (size_t i = 0; i < simple.size(); ++i) position.emplace(simple[i], i);
  std::vector<EndColumns> found;
  for (size_t i = 0; i < simple.size(); ++i) {
    const std::string_view name = simple[i];
    for (const bool word_leads : {true, false}) {
      if (!(word_leads ? name.starts_with(words.first) : name.ends_with(words.first))) continue;
      const std::string addition(name.substr(word_leads ? words.first.size() : 0, name.size() - words.first.size()));
      const auto other =
          position.find(word_leads ? std::string(words.second) + addition : addition + std::string(words.second));
      // A single letter or digit is a word only next to one for a vertex; a number also after any other.
      const bool is_numbered = words.first == "1" && !word_leads && !addition.empty() && is_letter(addition.back());
      const bool fits = words.first.size() > 1 || is_numbered ||
                        (names_a_vertex(addition) && (!addition.empty() || words.first == "u"));
      if (other == position.end() || !fits) continue;
      found.push_back({i, other->second, EndColumns::Kind::plain, words.is_certain, addition});
      break;
    }
  }
  return found;
}

std::optional<size_t> find_neo4j(const Header& header, std::string_view tag) {
  for (size_t i = 0; i < header.size(); ++i) {
    const std::string name = ascii_lower(header[i].substr(0, header[i].find('(')));
    if (name.ends_with(tag)) return i;
  }
  return std::nullopt;
}

}  // namespace

std::string simplified(std::string_view name) {
  std::string simple = ascii_lower(name);
  std::erase_if(simple, [](char c) { return static_cast<unsigned char>(c) < 128 && !is_letter(c) && !is_digit(c); });
  return simple;
}

std::optional<size_t> find_column(const Header& header, std::string_view name) {
  auto found = std::find(header.begin(), header.end(), name);
  if (const std::string simple = simplified(name); found == header.end() && !simple.empty()) {
    found =
        std::find_if(header.begin(), header.end(), [&](const std::string& cell) { return simplified(cell) == simple; });
  }
  return found == header.end() ? std::nullopt : std::optional<size_t>(found - header.begin());
}

std::optional<size_t> find_id_column(const Header& header) {
  if (const std::optional<size_t> found = find_neo4j(header, ":id")) return found;
  for (const std::string_view name : {"id", "uniqueid", "nodeid", "vertexid", "node", "vertex", "name"}) {
    if (const std::optional<size_t> found = find_column(header, name)) return found;
  }
  return std::nullopt;
}

std::optional<EndColumns> find_end_columns(const Header& header) {
  if (const auto start = find_neo4j(header, ":start_id"), end = find_neo4j(header, ":end_id"); start && end) {
    return EndColumns{*start, *end, EndColumns::Kind::neo4j, true};
  }
  Header simple(header.size());
  std::transform(header.begin(), header.end(), simple.begin(), simplified);
  for (const WordPair& words : kWordPairs) {
    std::vector<EndColumns> found = matches(simple, words);
    if (found.empty()) continue;
    const auto is_vertex = [](const EndColumns& pair) {
      return names_a_vertex(pair.stem) || pair.stem.ends_with("id");
    };
    if (std::any_of(found.begin(), found.end(), is_vertex)) std::erase_if(found, std::not_fn(is_vertex));
    std::stable_partition(found.begin(), found.end(), [](const EndColumns& pair) { return pair.stem.empty(); });
    if (found.size() > 1 && !found[0].stem.empty())
      found[0].rivals = {header[found[1].source], header[found[1].target]};
    if (words.first == "parent") found[0].kind = EndColumns::Kind::parent_child;
    return found[0];
  }
  for (const std::string_view name : {"parent", "parentid"}) {
    if (const auto parent = find_column(header, name), id = find_id_column(header); parent && id) {
      return EndColumns{*parent, *id, EndColumns::Kind::parent_child, true};
    }
  }
  return std::nullopt;
}

std::vector<std::string> property_keys(const Header& header, bool is_neo4j) {
  std::vector<std::string> keys;
  std::set<std::string> taken;
  for (std::string key : header) {
    if (const size_t colon = key.rfind(':'); is_neo4j && colon != std::string::npos) {
      key = colon == 0 ? ascii_lower(key.substr(1)) : key.substr(0, colon);
    }
    keys.push_back(!key.empty() && taken.insert(key).second ? key : "column" + std::to_string(keys.size() + 1));
  }
  return keys;
}

}  // namespace furlong::formats
