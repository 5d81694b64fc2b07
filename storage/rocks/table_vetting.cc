#include "storage/rocks/table_vetting.h"

#include <xxhash.h>

#include <array>
#include <cstring>

#include "storage/chunk.h"

namespace furlong::storage {
namespace {

// A table ends in its index, its properties, its metaindex and a footer. Each block has a trailer: a type and a sum.
constexpr size_t kFooterBytes = 53;
constexpr size_t kTrailerBytes = 5;
constexpr size_t kMostPropertyBytes = size_t{1} << 16;

// RocksDB's kXXH3, for a block that is not compressed.
bool has_right_sum(const rocksdb::Slice& block) {
  const size_t size = block.size() - kTrailerBytes;
  uint32_t sum = 0;
  std::memcpy(&sum, block.data() + size + 1, sizeof sum);
  return block[size] == 0 && sum == static_cast<uint32_t>(XXH3_64bits(block.data(), size));
}

rocksdb::IOStatus vet_properties(const rocksdb::FSRandomAccessFile& file, uint64_t size) {
  const auto corrupt = [] { return rocksdb::IOStatus::Corruption("the table's properties are damaged"); };
  std::string scratch;
  rocksdb::Slice bytes;
  const auto read = [&](uint64_t offset, size_t count) {
    scratch.resize(count);
    rocksdb::IOStatus status = file.Read(offset, count, {}, &bytes, scratch.data(), nullptr);
    return status.ok() && bytes.size() != count ? corrupt() : status;
  };
  if (size < kFooterBytes) return corrupt();
  if (rocksdb::IOStatus status = read(size - kFooterBytes, kFooterBytes); !status.ok()) return status;
  std::array<uint64_t, 4>
      handles{};  // after the footer's first byte: the metaindex's offset and size, then the index's
  size_t at = 1;
  for (uint64_t& number : handles) number = read_varint(bytes.ToStringView(), at);
  const uint64_t begin = handles[2] + handles[3] + kTrailerBytes;
  const uint64_t end = handles[0];
  if (end > size || begin > end || end - begin <= kTrailerBytes || end - begin > kMostPropertyBytes) return corrupt();
  if (rocksdb::IOStatus status = read(begin, end - begin); !status.ok()) return status;
  return has_right_sum(bytes) ? rocksdb::IOStatus::OK() : corrupt();
}

class VettingFileSystem final : public rocksdb::FileSystemWrapper {
 public:
  using FileSystemWrapper::FileSystemWrapper;

  const char* Name() const override { return "VettingFileSystem"; }

  rocksdb::IOStatus NewRandomAccessFile(const std::string& path, const rocksdb::FileOptions& options,
                                        std::unique_ptr<rocksdb::FSRandomAccessFile>* result,
                                        rocksdb::IODebugContext* debug) override {
    rocksdb::IOStatus status = target()->NewRandomAccessFile(path, options, result, debug);
    if (!status.ok() || !path.ends_with(".sst")) return status;
    uint64_t size = 0;
    status = target()->GetFileSize(path, {}, &size, debug);
    if (status.ok()) status = vet_properties(**result, size);
    if (!status.ok()) result->reset();
    return status;
  }
};

}  // namespace

std::shared_ptr<rocksdb::FileSystem> with_vetted_tables(const std::shared_ptr<rocksdb::FileSystem>& files) {
  return std::make_shared<VettingFileSystem>(files);
}

}  // namespace furlong::storage
