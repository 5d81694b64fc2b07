#pragma once

#include <rocksdb/env.h>
#include <rocksdb/file_system.h>
#include <rocksdb/options.h>
#include <rocksdb/status.h>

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

}  // namespace furlong::storage
