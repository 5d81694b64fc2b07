#pragma once

#include <functional>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "engine/stored/names.h"
#include "furlong/graph.h"

// Text properties of vertices or of edges, here called owners.
namespace furlong::detail {

class PropertyTable {
 public:
  // A later value replaces an earlier one; no value removes it.
  void set(uint32_t owner, std::string_view key, std::optional<std::string_view> value);

  // Makes a key name its vertex, as "label" and "name" do.
  void add_alias_key(std::string_view key) { alias_keys_.insert(keys_.add(key)); }

  // Gives each property to `new_owner(owner)` too, or instead; kNone stands for nobody.
  void copy_to(const std::function<uint32_t(uint32_t)>& new_owner);
  void move_to(const std::function<uint32_t(uint32_t)>& new_owner);

  // With `with_aliases`, also a sorted list of the hashes of alias values.
  void store(const std::string& prefix, bool with_aliases, storage::ColumnSet& columns) &&;

 private:
  struct Entry {
    uint32_t owner;
    uint32_t key;
    size_t value;  // in values_; kRemoved for none
  };
  static constexpr size_t kRemoved = SIZE_MAX;

  void keep_current_entries();
  storage::TextList take_values();

  index::Array<Entry> entries_;
  NameTable keys_;
  std::set<uint32_t> alias_keys_;
  storage::TextList values_;
};

class PropertyView {
 public:
  PropertyView() = default;
  PropertyView(const storage::ColumnSource& columns, const std::string& prefix);

  std::vector<std::string> keys() const;
  std::vector<Property> of(uint32_t owner) const;

  void for_each_value(uint32_t owner, const std::function<void(std::string_view)>& visit) const;
  void for_each_alias(uint32_t owner, const std::function<void(std::string_view)>& visit) const;

  // The owners for which `name` is an alias, in order.
  std::vector<uint32_t> aliased(std::string_view name) const;

  PropertyTable load() const;

 private:
  std::pair<size_t, size_t> entries_of(uint32_t owner) const;

  storage::TextColumn keys_;
  storage::Column<uint8_t> is_alias_;  // by key
  storage::PackedColumn starts_;       // it ends with the last owner that has a property
  storage::PackedColumn entry_keys_;
  storage::TextColumn values_;
  storage::Column<uint64_t> aliases_;  // a hash, then an owner
};

}  // namespace furlong::detail
