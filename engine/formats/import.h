#pragma once

#include <optional>
#include <set>
#include <span>
#include <string>
#include <vector>

#include "furlong/formats.h"

namespace furlong::formats {

// What every reader fills: a GraphBuilder, behind the options on direction and length that all formats share.
class Import {
 public:
  Import(const ReadOptions& options, std::filesystem::path folder) : options_(options), folder_(std::move(folder)) {}

  const ReadOptions& options() const { return options_; }

  // That of the file; empty for standard input.
  const std::filesystem::path& folder() const { return folder_; }

  GraphBuilder& graph() {
    add_queued_edges();
    return graph_;
  }
  void note(const std::string& text) const;

  // How the file means the edges that follow. If it mixes the two, the graph is directed, and each undirected edge
  // becomes two arcs.
  void set_direction(Direction direction);

  void add_edge(size_t source, size_t target, std::optional<Distance> length,
                std::span<const Property> properties = {});

  // The same for a plain edge between names. It waits in a queue, because names are looked up faster in groups.
  void queue_edge(std::string_view source, std::string_view target, std::optional<Distance> length);

  // The length is the property that choose_length() picks, at the first edge that has one.
  void add_edge_with_properties(size_t source, size_t target, std::vector<Property>& properties);

  // Which of `keys` holds lengths: that of --weight, else the first of weight, length, distance and cost.
  std::optional<size_t> choose_length(const std::vector<std::string>& keys);

  void set_vertex_properties(size_t vertex, std::span<const Property> properties);

  // A root that the file gives. It yields to --root.
  void add_root(size_t vertex) { roots_.push_back(vertex); }

  // Throws if the graph is empty, or --weight or --root found nothing.
  GraphBuilder finish() &&;

 private:
  void add_queued_edges();
  void note_candidates(std::span<const Property> properties);

  const ReadOptions& options_;
  std::filesystem::path folder_;
  GraphBuilder graph_;
  Direction direction_ = Direction::undirected;
  bool any_directed_ = false;
  std::string queued_names_;
  std::vector<size_t> queued_ends_;
  std::vector<std::optional<Distance>> queued_lengths_;
  std::vector<size_t> roots_;
  std::string length_key_;
  size_t with_length_ = 0;
  size_t without_length_ = 0;
  std::set<std::string> numeric_keys_;
  std::set<std::string> other_keys_;
};

// Whether a column or key with this name is a length without being asked.
bool is_length_key(std::string_view key);

}  // namespace furlong::formats
