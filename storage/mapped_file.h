#pragma once

#include <array>
#include <cstdint>
#include <functional>
#include <span>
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

  // Whether `path` is this very file, and has not been written since it was mapped.
  bool is_still_at(const std::string& path) const;

  // Reads the whole file, and so turns read-ahead on again. It tells `on_read` how far it is.
  uint64_t hash(const std::function<void(uint64_t bytes)>& on_read = {}) const;

  // Makes a miss read only its own 4 KiB, in place of the megabytes around it.
  void stop_read_ahead() const;

 private:
  void* address_ = nullptr;
  size_t size_ = 0;
  std::array<uint64_t, 5> identity_{};
};

// Starts reading these bytes of a mapped file in one request.
void request_from_disk(std::span<const std::byte> bytes);

}  // namespace furlong::storage
