#pragma once

#include <string>

#include "storage/columns/column.h"

namespace furlong::storage {

// The columns and values whose names start with a prefix, without it.
class PrefixedColumns final : public ColumnSource {
 public:
  PrefixedColumns(const ColumnSource& all, std::string prefix) : all_(all), prefix_(std::move(prefix)) {}

  const PageTable* find_column(std::string_view name) const override { return all_.find_column(whole(name)); }
  std::optional<int64_t> find_value(std::string_view name) const override { return all_.find_value(whole(name)); }
  std::vector<std::string_view> column_names() const override { return own(all_.column_names()); }
  std::vector<std::string_view> value_names() const override { return own(all_.value_names()); }

 private:
  std::string whole(std::string_view name) const { return prefix_ + std::string(name); }

  std::vector<std::string_view> own(std::vector<std::string_view> names) const {
    std::erase_if(names, [&](std::string_view name) { return !name.starts_with(prefix_); });
    for (std::string_view& name : names) name.remove_prefix(prefix_.size());
    return names;
  }

  const ColumnSource& all_;
  std::string prefix_;
};

}  // namespace furlong::storage
