#pragma once

#include <cstdint>
#include <filesystem>
#include <memory>
#include <span>
#include <string>
#include <string_view>

namespace furlong::formats {

class ByteSource {
 public:
  virtual ~ByteSource() = default;

  // Waits for at least one byte; 0 is the end. Throws Error.
  virtual size_t read(std::span<char> into) = 0;
};

// A file or standard input, decompressed if its first bytes say so.
class FileSource final : public ByteSource {
 public:
  explicit FileSource(const std::filesystem::path& path);
  ~FileSource() override;

  size_t read(std::span<char> into) override;

  // As stored, so before decompression. The size of a pipe is 0.
  uint64_t bytes_read() const;
  uint64_t size() const;

 private:
  class Raw;

  std::unique_ptr<Raw> raw_;
  std::unique_ptr<ByteSource> decompressor_;
  bool started_ = false;
  uint64_t delivered_ = 0;
};

// For messages: the path, or "standard input".
std::string display_name(const std::filesystem::path& path);

}  // namespace furlong::formats
