#pragma once

#include <cstdint>
#include <string>
#include <string_view>

namespace furlong::storage {

// A whole file, mapped read-only. It holds no descriptor, and stays readable after the file is deleted.
class MappedFile {
 public:
  // Throws Error: damaged if the file is missing, io otherwise.
  explicit MappedFile(const std::string& path);
  MappedFile(const MappedFile&) = delete;
  MappedFile& operator=(const MappedFile&) = delete;
  ~MappedFile();

  std::string_view bytes() const { return {static_cast<const char*>(address_), size_}; }
  uint64_t hash() const;

 private:
  void* address_ = nullptr;
  size_t size_ = 0;
};

}  // namespace furlong::storage
