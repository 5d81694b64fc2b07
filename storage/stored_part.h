#pragma once

#include <memory>
#include <vector>

#include "storage/records.h"
#include "storage/rocks/segment_reader.h"

namespace furlong::storage {

// The system's read-ahead warms a cache fastest, but thrashes it if the part does not fit.
enum class ReadAhead { system, one_page };

// The columns of one stored part, read where they lie. Opening it reads none of them.
class StoredPart final : public ColumnSource {
 public:
  StoredPart(std::shared_ptr<const SegmentReader> segments, PartRecord record, ReadAhead read_ahead);
  StoredPart(const StoredPart&) = delete;
  StoredPart& operator=(const StoredPart&) = delete;

  const PageTable* find_column(std::string_view name) const override;
  std::optional<int64_t> find_value(std::string_view name) const override;
  std::vector<std::string_view> column_names() const override;
  std::vector<std::string_view> value_names() const override;

  // The column must exist.
  KnownPages& known_pages(std::string_view name) const;
  Error damaged(std::string_view why) const { return segments_->damaged(record_.segment, why); }

  // Throws Error at the first damaged page.
  void check_every_page() const;

 private:
  std::shared_ptr<const SegmentReader> segments_;
  PartRecord record_;
  std::vector<std::unique_ptr<PageTable>> columns_;
};

}  // namespace furlong::storage
