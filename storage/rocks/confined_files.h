#pragma once

#include <rocksdb/file_system.h>

#include <memory>

#include "storage/directory.h"

namespace furlong::storage {

// RocksDB takes a directory for its own: it replays or deletes whatever is named like a log, and links files in. This
// shows it only CURRENT, the manifests and the segments, keeps what else it writes in memory, and renames in place of
// linking. `directory` must outlive it.
std::shared_ptr<rocksdb::FileSystem> confined_for_writing(const Directory& directory);

}  // namespace furlong::storage
