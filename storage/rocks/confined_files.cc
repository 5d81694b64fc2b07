#include "storage/rocks/confined_files.h"

#include <rocksdb/env.h>
#include <rocksdb/version.h>

namespace furlong::storage {
namespace {

class ConfinedFileSystem final : public rocksdb::FileSystemWrapper {
 public:
  using Status = rocksdb::IOStatus;
  using Path = const std::string&;
  using Options = const rocksdb::IOOptions&;
  using Debug = rocksdb::IODebugContext*;

  explicit ConfinedFileSystem(const Directory& directory)
      : FileSystemWrapper(directory.files()), directory_(directory) {}

  const char* Name() const override { return "ConfinedFileSystem"; }

  Status GetChildren(Path path, Options options, std::vector<std::string>* names, Debug debug) override {
    Status status = home_of(path).GetChildren(path, options, names, debug);
    std::erase_if(*names, [&](const std::string& name) { return !directory_.is_rocksdb_file(name); });
    return status;
  }

  Status GetChildrenFileAttributes(Path path, Options options, std::vector<rocksdb::FileAttributes>* result,
                                   Debug debug) override {
    return FileSystem::GetChildrenFileAttributes(  // NOLINT(bugprone-parent-virtual-call): it calls GetChildren()
        path, options, result, debug);
  }

  Status NewSequentialFile(Path path, const rocksdb::FileOptions& options,
                           std::unique_ptr<rocksdb::FSSequentialFile>* result, Debug debug) override {
    return home_of(path).NewSequentialFile(path, options, result, debug);
  }

  Status NewWritableFile(Path path, const rocksdb::FileOptions& options,
                         std::unique_ptr<rocksdb::FSWritableFile>* result, Debug debug) override {
    // Writing the options and parsing them again takes milliseconds, and only old versions can do without.
    if (kOptionsFileIsOptional && name_of(path).starts_with("OPTIONS-")) return Status::NotSupported();
    if (is_taken(path)) return in_the_way(path);
    return home_of(path).NewWritableFile(path, options, result, debug);
  }

  // It is asked for only to sync an ingested file, which is synced already and may be read-only.
  Status ReopenWritableFile(Path /*path*/, const rocksdb::FileOptions& /*options*/,
                            std::unique_ptr<rocksdb::FSWritableFile>* /*result*/, Debug /*debug*/) override {
    return Status::NotSupported();
  }

  Status LinkFile(Path from, Path to, Options options, Debug debug) override {
    return is_taken(to) ? in_the_way(to) : target()->RenameFile(from, to, options, debug);
  }

  // CURRENT is written under a temporary name first.
  Status RenameFile(Path from, Path to, Options options, Debug debug) override {
    if (&home_of(from) == &home_of(to)) return home_of(from).RenameFile(from, to, options, debug);
    std::string bytes;
    Status status = rocksdb::ReadFileToString(&home_of(from), from, &bytes);
    try {
      if (status.ok()) directory_.replace_file(to, bytes);
    } catch (const Error& error) {
      return Status::IOError(error.what());
    }
    return status;
  }

  Status FileExists(Path path, Options options, Debug debug) override {
    return home_of(path).FileExists(path, options, debug);
  }
  Status DeleteFile(Path path, Options options, Debug debug) override {
    return home_of(path).DeleteFile(path, options, debug);
  }
  Status GetFileSize(Path path, Options options, uint64_t* size, Debug debug) override {
    return home_of(path).GetFileSize(path, options, size, debug);
  }
  Status CreateDirIfMissing(Path path, Options options, Debug debug) override {
    return home_of(path).CreateDirIfMissing(path, options, debug);
  }
  Status LockFile(Path path, Options options, rocksdb::FileLock** lock, Debug debug) override {
    return memory_->GetFileSystem()->LockFile(path, options, lock, debug);
  }
  Status UnlockFile(rocksdb::FileLock* lock, Options options, Debug debug) override {
    return memory_->GetFileSystem()->UnlockFile(lock, options, debug);
  }

 private:
  static constexpr bool kOptionsFileIsOptional = ROCKSDB_MAJOR < 10;

  // RocksDB doubles a slash here and there.
  std::string_view name_of(std::string_view path) const {
    path.remove_prefix(std::min(path.size(), directory_.path().size()));
    return path.substr(std::min(path.size(), path.find_first_not_of('/')));
  }

  rocksdb::FileSystem& home_of(Path path) const {
    const std::string_view name = name_of(path);
    const bool is_real = name.empty() || name.starts_with(Directory::kHeadFile) || Directory::has_rocksdb_name(name);
    return is_real ? *target() : *memory_->GetFileSystem();
  }

  bool is_taken(Path path) const {
    const std::string_view name = name_of(path);
    return Directory::has_rocksdb_name(name) && access(path.c_str(), F_OK) == 0 && !directory_.is_rocksdb_file(name);
  }

  static Status in_the_way(Path path) {
    return Status::IOError(path + " is not Furlong's, but has a name that Furlong needs; move it away");
  }

  const Directory& directory_;
  std::unique_ptr<rocksdb::Env> memory_{rocksdb::NewMemEnv(rocksdb::Env::Default())};
};

}  // namespace

std::shared_ptr<rocksdb::FileSystem> confined_for_writing(const Directory& directory) {
  return std::make_shared<ConfinedFileSystem>(directory);
}

}  // namespace furlong::storage
