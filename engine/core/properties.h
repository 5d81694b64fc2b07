#pragma once

#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "engine/core/names.h"
#include "furlong/graph.h"

// Text properties of vertices or of edges, here called owners.
namespace furlong::detail {

// Whether a property with this key also names its vertex.
bool is_alias_key(std::string_view key);

class PropertyTable {
 public:
  // A later value replaces an earlier one; no value removes it.
  void set(uint32_t owner, std::string_view key, std::optional<std::string_view> value);

  // Gives each property to `new_owner(owner)` too, or instead; kNone stands for nobody.
  void copy_to(const std::function<uint32_t(uint32_t)>& new_owner);
  void move_to(const std::function<uint32_t(uint32_t)>& new_owner);

  // With `with_aliases`, also a sorted list of the hashes of alias values.
  void store(const std::string& prefix, bool with_aliases, storage::ColumnSet& columns) const;

 private:
  struct Entry {
    uint32_t owner;
    uint32_t key;
    size_t value;  // in values_; kRemoved for none
  };
  static constexpr size_t kRemoved = SIZE_MAX;

  std::vector<Entry> current_entries() const;

  std::vector<Entry> entries_;
  NameTable keys_;
  storage::TextList values_;
};

class PropertyView {
 public:
  PropertyView(const storage::ColumnSource& columns, const std::string& prefix);

  std::vector<std::string> keys() const;
  std::vector<Property> of(uint32_t owner) const;

  // The owners for which `name` is an alias, in order.
  std::vector<uint32_t> aliased(std::string_view name) const;

  PropertyTable load() const;

 private:
  storage::TextColumn keys_;
  storage::PackedColumn starts_;  // it ends with the last owner that has a property
  storage::PackedColumn entry_keys_;
  storage::TextColumn values_;
  storage::Column<uint64_t> aliases_;  // a hash, then an owner
};

}  // namespace furlong::detail
