#pragma once

#include <memory>
#include <string>

#include "storage/base/host.h"
#include "storage/chunk.h"
#include "storage/directory.h"
#include "storage/records.h"

namespace furlong::storage {

// Writes parts into one staged SST file, with every column aligned.
class SegmentWriter {
 public:
  SegmentWriter(const Directory& directory, uint64_t id, bool shared);
  ~SegmentWriter();

  uint64_t id() const { return record_.id; }
  uint64_t column_bytes() const { return record_.column_bytes; }

  PartRecord add(std::string_view name, const ColumnSource& part);

  // Syncs the file. At least one column byte must have been added.
  SegmentRecord finish();

 private:
  struct Table;

  const Directory& directory_;
  std::string path_;
  std::unique_ptr<Table, host::DeleteUnlessExiting> table_;
  ChunkEncoder encoder_;
  SegmentRecord record_;
  uint32_t next_item_ = 0;
  uint64_t offset_ = 0;
};

}  // namespace furlong::storage
