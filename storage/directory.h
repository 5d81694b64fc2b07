#pragma once

#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "storage/descriptor.h"

namespace rocksdb {
class FileSystem;
}

namespace furlong::storage {

// Holds a flock until it is destroyed, or its process dies.
class Lock {
 public:
  Lock() = default;
  Lock(Descriptor file, bool exclusive, const std::string& path);
  Lock(Lock&&) = default;
  Lock& operator=(Lock&&) = default;
  ~Lock();

 private:
  Descriptor file_;
};

// The files of one database, other than those RocksDB looks after, and its two locks.
class Directory {
 public:
  static constexpr std::string_view kHeadFile = "FURLONG";

  // Every write goes through `files`, which tests replace to inject faults.
  explicit Directory(const std::string& path, std::shared_ptr<rocksdb::FileSystem> files = nullptr);

  const std::string& path() const { return path_; }
  std::string path_of(std::string_view name) const { return path_ + "/" + std::string(name); }
  const std::shared_ptr<rocksdb::FileSystem>& files() const { return files_; }

  // Whether nothing is there yet: no directory, an empty one, or what an interrupted create() left.
  bool is_vacant() const;

  // Makes a database without graphs if the place is vacant. Any other directory must be a database already.
  void create() const;

  // The file FURLONG. Throws Error if this is no database.
  std::string read_head() const;

  // Replaces it atomically and durably. This is the commit point.
  void write_head(const std::string& bytes) const;

  // Held by one writer at a time, for as long as it prepares and commits.
  Lock lock_writer() const;

  // The gate: shared while a reader opens RocksDB, exclusive while a writer has it open.
  Lock enter_to_read() const;
  Lock enter_to_write() const;

  // Where a writer builds segments before it takes the gate.
  std::string staged_path(uint64_t segment) const;
  void write_file(const std::string& path, std::string_view bytes) const;

  // Removes staged segments and the files that RocksDB leaves but never needs. For the writer only; best effort.
  void remove_leftovers() const;

  // Removes what RocksDB wrote during a first commit that never finished.
  void remove_rocksdb_files() const;

  std::vector<std::string> list() const;

  // Makes the directory's own name durable.
  void sync_parent() const;

 private:
  void sync(const std::string& directory) const;
  Error not_a_database() const;

  std::string path_;
  std::shared_ptr<rocksdb::FileSystem> files_;
};

}  // namespace furlong::storage
