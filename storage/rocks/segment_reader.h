#pragma once

#include <map>
#include <memory>
#include <string>
#include <string_view>

#include "storage/base/host.h"
#include "storage/chunk.h"
#include "storage/directory.h"
#include "storage/known_pages.h"
#include "storage/mapped_file.h"

namespace furlong::storage {

// RocksDB opened read-only with every segment mapped. It touches no path after its constructor, so it outlives any
// later commit. Thread-safe. The caller holds the gate while constructing it.
class SegmentReader {
 public:
  // A value and whatever keeps its bytes alive.
  struct Value {
    std::string_view bytes;
    std::shared_ptr<void> pin;
  };

  // It shares the mappings of an `earlier` reader, if there is one, and what is known of their pages.
  SegmentReader(const Directory& directory, const SegmentReader* earlier);
  ~SegmentReader();

  // Whether RocksDB still lists the same files. A commit that failed may have added some.
  bool has_current_manifest(const Directory& directory) const;

  // The path of each segment that RocksDB lists, whether or not the file is sound.
  const std::map<uint64_t, std::string>& paths() const { return paths_; }
  const std::string& manifest_path() const { return manifest_path_; }

  // These throw Error, naming the file at fault.
  const std::string& path_of(uint64_t segment) const;
  const MappedFile& file_of(uint64_t segment) const;
  Value get(uint64_t segment, const ChunkKey& key) const;
  KnownPages& known_pages(uint64_t segment, uint32_t item, size_t pages) const;

  // Why the system would not map the segment's file, or null. Opening the database again may succeed.
  const Error* refusal(uint64_t segment) const;

  Error damaged(uint64_t segment, std::string_view why) const;

 private:
  struct Handle;

  std::unique_ptr<Handle, host::DeleteUnlessExiting> handle_;
  std::map<uint64_t, std::string> paths_;
  std::string manifest_path_;
  uint64_t manifest_hash_;
};

}  // namespace furlong::storage
