#include "storage/directory.h"

#include <fmt/core.h>
#include <sys/file.h>

#include <algorithm>
#include <array>
#include <filesystem>

#include "storage/records.h"
#include "storage/rocks/setup.h"

namespace furlong::storage {
namespace {

constexpr std::string_view kNewHeadFile = "FURLONG.new";
constexpr std::string_view kWriterFile = "FURLONG.writer";
constexpr std::string_view kTurnstileFile = "FURLONG.turnstile";
constexpr std::string_view kStagedPrefix = "FURLONG.staged.";

bool is_numbered(std::string_view name, std::string_view prefix, std::string_view suffix) {
  return name.size() > prefix.size() + suffix.size() && name.starts_with(prefix) && name.ends_with(suffix) &&
         name.substr(prefix.size(), name.size() - prefix.size() - suffix.size()).find_first_not_of("0123456789") ==
             std::string_view::npos;
}

// Nothing is ever written through the write-ahead log, and options come from the code.
bool is_leftover(std::string_view name) {
  return name == kNewHeadFile || name == "IDENTITY" || is_numbered(name, kStagedPrefix, "") ||
         is_numbered(name, "OPTIONS-", "") || is_numbered(name, "OPTIONS-", ".dbtmp") ||
         is_numbered(name, "", ".log") || is_numbered(name, "", ".dbtmp");
}

bool is_rocksdb_file(std::string_view name) {
  return name == "CURRENT" || is_numbered(name, "MANIFEST-", "") || is_numbered(name, "", ".sst");
}

Lock lock_file(const std::string& path, int flags, bool exclusive) {
  Descriptor file(path, flags);
  if (!file) throw system_failure("cannot open " + path);
  return {std::move(file), exclusive, path};
}

std::string absolute(const std::string& path) {
  if (path.empty()) throw Error(ErrorCode::bad_input, "the path of the database is empty");
  std::error_code failure;
  std::string whole = std::filesystem::absolute(path, failure).string();
  if (failure) throw system_failure("cannot find " + path, failure.value());
  while (whole.size() > 1 && whole.back() == '/') whole.pop_back();
  return whole;
}

}  // namespace

Lock::Lock(Descriptor file, bool exclusive, const std::string& path) : file_(std::move(file)) {
  while (flock(file_.get(), exclusive ? LOCK_EX : LOCK_SH) != 0) {
    if (errno != EINTR) throw system_failure("cannot lock " + path);
  }
}

// Closing alone would leave the lock with any child forked meanwhile.
Lock::~Lock() {
  if (file_) flock(file_.get(), LOCK_UN);
}

Directory::Directory(const std::string& path, std::shared_ptr<rocksdb::FileSystem> files)
    : path_(absolute(path)), files_(files ? std::move(files) : rocksdb::FileSystem::Default()) {}

std::vector<std::string> Directory::list() const {
  std::vector<std::string> names;
  std::error_code failure;
  for (std::filesystem::directory_iterator entry(path_, failure), end; !failure && entry != end;
       entry.increment(failure)) {
    names.push_back(entry->path().filename().string());
  }
  if (failure == std::errc::not_a_directory) {
    throw Error(ErrorCode::bad_input, path_ + " is a file, not a Furlong database, which is a directory");
  }
  if (failure && failure != std::errc::no_such_file_or_directory) {
    throw system_failure("cannot list " + path_, failure.value());
  }
  return names;
}

bool Directory::is_vacant() const {
  const std::vector<std::string> names = list();
  return std::all_of(names.begin(), names.end(), [](const std::string& name) {
    return name == kWriterFile || name == kNewHeadFile || name == "lost+found";
  });
}

Error Directory::not_a_database() const {
  if (is_vacant()) return {ErrorCode::not_found, "there is no database at " + path_};
  const std::vector<std::string> names = list();
  if (std::any_of(names.begin(), names.end(), is_rocksdb_file)) {
    return {ErrorCode::damaged,
            fmt::format("{} is not a Furlong database, or its file {} is missing", path_, kHeadFile)};
  }
  return {ErrorCode::bad_input, path_ + " is not a Furlong database, and holds other files"};
}

void Directory::create() const {
  if (is_vacant()) {
    std::error_code failure;
    std::filesystem::create_directories(path_, failure);
    if (failure) throw system_failure("cannot create " + path_, failure.value());
    const Lock writer = lock_writer();
    if (is_vacant()) {
      sync_parent();
      write_head(encode_head({}));
    }
  }
  decode_head(read_head(), path_of(kHeadFile));
}

std::string Directory::read_head() const {
  const std::string path = path_of(kHeadFile);
  const Descriptor file(path, O_RDONLY);
  if (!file && (errno == ENOENT || errno == ENOTDIR)) throw not_a_database();
  if (!file) throw system_failure("cannot read " + path);
  std::string bytes;
  std::array<char, 4096> buffer{};
  while (const ssize_t count = ::read(file.get(), buffer.data(), buffer.size())) {
    if (count < 0 && errno != EINTR) throw system_failure("cannot read " + path);
    if (count > 0) bytes.append(buffer.data(), static_cast<size_t>(count));
  }
  return bytes;
}

void Directory::write_file(const std::string& path, std::string_view bytes) const {
  const std::string doing = "cannot write " + path;
  std::unique_ptr<rocksdb::FSWritableFile> file;
  check(files_->NewWritableFile(path, {}, &file, nullptr), doing);
  check(file->Append(bytes, {}, nullptr), doing);
  check(file->Sync({}, nullptr), doing);
  check(file->Close({}, nullptr), doing);
}

void Directory::write_head(const std::string& bytes) const {
  write_file(path_of(kNewHeadFile), bytes);
  check(files_->RenameFile(path_of(kNewHeadFile), path_of(kHeadFile), {}, nullptr), "cannot commit to " + path_);
  sync(path_);
}

void Directory::sync(const std::string& directory) const {
  std::unique_ptr<rocksdb::FSDirectory> handle;
  check(files_->NewDirectory(directory, {}, &handle, nullptr), "cannot open " + directory);
  const rocksdb::IOStatus synced = handle->Fsync({}, nullptr);
  handle->Close({}, nullptr).PermitUncheckedError();
  check(synced, "cannot sync " + directory);
}

void Directory::sync_parent() const { sync(std::filesystem::path(path_).parent_path().string()); }

Lock Directory::lock_writer() const { return lock_file(path_of(kWriterFile), O_RDWR | O_CREAT, true); }

// flock is not fair, so overlapping readers could keep a writer out for ever. A waiting writer holds the turnstile,
// which stops new readers. The gate is the directory itself, which even a read-only mount can lock.
Lock Directory::enter_to_read() const {
  Lock turnstile;
  if (Descriptor file(path_of(kTurnstileFile), O_RDONLY); file) turnstile = Lock(std::move(file), false, path_);
  return lock_file(path_, O_RDONLY | O_DIRECTORY, false);
}

Lock Directory::enter_to_write() const {
  const Lock turnstile = lock_file(path_of(kTurnstileFile), O_RDWR | O_CREAT, true);
  return lock_file(path_, O_RDONLY | O_DIRECTORY, true);
}

std::string Directory::staged_path(uint64_t segment) const {
  return path_of(fmt::format("{}{}", kStagedPrefix, segment));
}

void Directory::remove_leftovers() const {
  std::vector<std::string> names;
  files_->GetChildren(path_, {}, &names, nullptr).PermitUncheckedError();
  for (const std::string& name : names) {
    if (is_leftover(name)) files_->DeleteFile(path_of(name), {}, nullptr).PermitUncheckedError();
  }
}

void Directory::remove_rocksdb_files() const {
  for (const std::string& name : list()) {
    if (is_rocksdb_file(name)) check(files_->DeleteFile(path_of(name), {}, nullptr), "cannot remove " + name);
  }
}

}  // namespace furlong::storage
