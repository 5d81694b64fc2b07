#include "storage/mapped_file.h"

#include <fcntl.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <xxhash.h>

#include "storage/descriptor.h"

namespace furlong::storage {

MappedFile::MappedFile(const std::string& path) {
  const Descriptor file(path, O_RDONLY);
  if (!file && errno == ENOENT) throw Error(ErrorCode::damaged, path + " is missing");
  struct stat status {};
  if (!file || fstat(file.get(), &status) != 0) throw system_failure("cannot read " + path);
  size_ = static_cast<size_t>(status.st_size);
  if (size_ == 0) return;
  address_ = mmap(nullptr, size_, PROT_READ, MAP_SHARED, file.get(), 0);
  if (address_ == MAP_FAILED) throw system_failure("cannot map " + path);
}

MappedFile::~MappedFile() {
  if (address_ != nullptr) munmap(address_, size_);
}

uint64_t MappedFile::hash() const {
  madvise(address_, size_, MADV_NORMAL);
  return XXH3_64bits(address_, size_);
}

void MappedFile::stop_read_ahead() const { madvise(address_, size_, MADV_RANDOM); }

void request_from_disk(std::span<const std::byte> bytes) {
  const size_t before = reinterpret_cast<uintptr_t>(bytes.data()) % static_cast<size_t>(getpagesize());
  madvise(const_cast<std::byte*>(bytes.data()) - before, before + bytes.size(), MADV_WILLNEED);
}

}  // namespace furlong::storage
