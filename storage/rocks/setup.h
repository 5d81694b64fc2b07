#pragma once

#include <rocksdb/db.h>
#include <rocksdb/env.h>
#include <rocksdb/file_system.h>
#include <rocksdb/options.h>
#include <rocksdb/status.h>
#include <rocksdb/version.h>

#include <memory>
#include <string>

namespace furlong::storage {

// The RocksDB options that every handle uses, over `files`. It must outlive whatever is opened with them.
class RocksSetup {
 public:
  explicit RocksSetup(const std::shared_ptr<rocksdb::FileSystem>& files);

  rocksdb::Options options;

 private:
  std::unique_ptr<rocksdb::Env> env_;
};

// Throws Error, starting with `doing`, unless `status` is ok.
void check(const rocksdb::Status& status, const std::string& doing);

// Calls `open(result)`, with the kind of pointer that this version of RocksDB fills.
template <class Open>
std::unique_ptr<rocksdb::DB> opened_by(Open open, const std::string& doing) {
  std::conditional_t<ROCKSDB_MAJOR >= 10, std::unique_ptr<rocksdb::DB>, rocksdb::DB*> database{};
  check(open(&database), doing);
  return std::unique_ptr<rocksdb::DB>(std::move(database));  // NOLINT(performance-move-const-arg)
}

}  // namespace furlong::storage
