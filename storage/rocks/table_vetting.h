#pragma once

#include <rocksdb/file_system.h>

#include <memory>

namespace furlong::storage {

// RocksDB parses a table's properties before it checks their sum, and can abort on damaged ones. This is `files`,
// except that such a table does not open.
std::shared_ptr<rocksdb::FileSystem> with_vetted_tables(const std::shared_ptr<rocksdb::FileSystem>& files);

}  // namespace furlong::storage
