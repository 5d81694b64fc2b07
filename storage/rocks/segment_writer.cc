#include "storage/rocks/segment_writer.h"

#include <rocksdb/sst_file_writer.h>

#include "storage/mapped_file.h"
#include "storage/rocks/setup.h"

namespace furlong::storage {

constexpr uint64_t kLargeBytes = uint64_t{64} << 20U;

struct SegmentWriter::Table {
  explicit Table(const Directory& directory)
      : setup(directory.files()),
        writer(rocksdb::EnvOptions(setup.options), setup.options, nullptr, /*invalidate_page_cache=*/false) {}

  RocksSetup setup;
  rocksdb::SstFileWriter writer;
};

SegmentWriter::SegmentWriter(const Directory& directory, uint64_t id, bool shared)
    : directory_(directory), path_(directory.staged_path(id)) {
  const host::BeforeExit alive;
  table_.reset(new Table(directory));
  record_.id = id;
  record_.shared = shared ? 1 : 0;
  check(table_->writer.Open(path_), "cannot write " + path_);
}

SegmentWriter::~SegmentWriter() = default;

PartRecord SegmentWriter::add(std::string_view name, const ColumnSource& part) {
  const std::string doing = "cannot write " + path_;
  PartRecord record{std::string(name), record_.id, {}, {}};
  for (const std::string_view value : part.value_names()) record.values.emplace_back(value, part.value(value));
  // The largest chunk goes first, so that RocksDB's buffer grows only once.
  std::vector<std::string_view> names = part.column_names();
  std::stable_sort(names.begin(), names.end(), [&](std::string_view a, std::string_view b) {
    return part.pages(a).shape().bytes_in_chunk(0) > part.pages(b).shape().bytes_in_chunk(0);
  });
  const uint64_t start = offset_;
  const uint64_t bytes = part.bytes();
  const bool is_long = bytes > kLargeBytes;
  for (const std::string_view column_name : names) {
    const PageTable& column = part.pages(column_name);
    const uint32_t item = next_item_++;
    const PageTable::Reader read = column.read_in_order();
    for (uint32_t chunk = 0; chunk < column.shape().chunks(); ++chunk) {
      const ChunkKey key(record_.id, item, chunk);
      const std::string_view value = encoder_.encode(key, column.shape(), read, chunk, offset_);
      if (is_long) directory_.report("writing", std::min(offset_ - start, bytes), bytes);
      const host::BeforeExit alive;
      check(table_->writer.Put(key.bytes(), value), doing);
      offset_ += block_bytes(value.size());
    }
    record.columns.push_back({std::string(column_name), item, column.shape()});
  }
  record_.column_bytes += record.column_bytes();
  return record;
}

SegmentRecord SegmentWriter::finish() {
  // Most of a large file goes to the disk first, so that a fork need not wait for that.
  if (offset_ > kLargeBytes && fdatasync(Descriptor(path_, O_RDONLY).get()) != 0)
    throw system_failure("cannot write " + path_);
  {
    const host::BeforeExit alive;
    check(table_->writer.Finish(), "cannot write " + path_);
  }
  const MappedFile file(path_);
  record_.file_bytes = file.bytes().size();
  record_.file_hash = file.hash();
  return record_;
}

}  // namespace furlong::storage
