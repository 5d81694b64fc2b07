#include "engine/formats/input/decompress.h"

#include <archive.h>
#include <zlib.h>

#include <exception>
#include <new>
#include <vector>

#include "furlong/error.h"

namespace furlong::formats {
namespace {

using namespace std::string_view_literals;

constexpr size_t kCompressedBlockBytes = size_t{1} << 16;

Error broken(const char* why) {
  return {ErrorCode::bad_input,
          std::string("the compressed data is damaged or cut off: ") + (why != nullptr ? why : "it ends early")};
}

// By zlib, because libarchive does not check a gzip file's CRC.
class GzipSource final : public ByteSource {
 public:
  explicit GzipSource(ByteSource& compressed) : compressed_(compressed), block_(kCompressedBlockBytes) {
    if (inflateInit2(&stream_, MAX_WBITS + 16) != Z_OK) throw std::bad_alloc();
  }
  ~GzipSource() override { inflateEnd(&stream_); }

  size_t read(std::span<char> into) override {
    stream_.next_out = reinterpret_cast<Bytef*>(into.data());
    stream_.avail_out = static_cast<uInt>(into.size());
    while (stream_.avail_out == into.size()) {
      if (stream_.avail_in == 0) {
        stream_.next_in = reinterpret_cast<Bytef*>(block_.data());
        stream_.avail_in = static_cast<uInt>(compressed_.read(block_));
      }
      if (stream_.avail_in == 0 && between_members_) return 0;
      const int status = inflate(&stream_, Z_NO_FLUSH);
      if (status != Z_OK && status != Z_STREAM_END) throw broken(stream_.msg);
      between_members_ = status == Z_STREAM_END;
      if (between_members_) inflateReset(&stream_);
    }
    return into.size() - stream_.avail_out;
  }

 private:
  ByteSource& compressed_;
  std::vector<char> block_;
  z_stream stream_{};
  bool between_members_ = false;
};

class ArchiveSource final : public ByteSource {
 public:
  ArchiveSource(ByteSource& compressed, int filter)
      : compressed_(compressed), block_(kCompressedBlockBytes), archive_(archive_read_new(), &archive_read_free) {
    if (!archive_) throw std::bad_alloc();
    // Anything but OK means that libarchive would start another program for this filter.
    if (archive_read_support_filter_by_code(archive_.get(), filter) != ARCHIVE_OK) {
      throw Error(ErrorCode::unsupported, "this libarchive lacks the file's kind of compression; decompress it first");
    }
    archive_read_support_format_raw(archive_.get());
    archive_read_support_format_empty(archive_.get());
    if (archive_read_open(archive_.get(), this, nullptr, &ArchiveSource::supply, nullptr) != ARCHIVE_OK) fail();
    if (archive_filter_code(archive_.get(), 0) != filter) throw broken("its header is wrong");
    archive_entry* entry = nullptr;
    const int status = archive_read_next_header(archive_.get(), &entry);
    if (status != ARCHIVE_OK && status != ARCHIVE_EOF) fail();
    empty_ = status == ARCHIVE_EOF;
  }

  size_t read(std::span<char> into) override {
    const la_ssize_t count = empty_ ? 0 : archive_read_data(archive_.get(), into.data(), into.size());
    if (count < 0) fail();
    return static_cast<size_t>(count);
  }

 private:
  // No exception may cross libarchive's C frames.
  static la_ssize_t supply(archive* /*archive*/, void* self, const void** block) {
    auto& source = *static_cast<ArchiveSource*>(self);
    *block = source.block_.data();
    try {
      return static_cast<la_ssize_t>(source.compressed_.read(source.block_));
    } catch (...) {
      source.failure_ = std::current_exception();
      return ARCHIVE_FATAL;
    }
  }

  [[noreturn]] void fail() const {
    if (failure_) std::rethrow_exception(failure_);
    throw broken(archive_error_string(archive_.get()));
  }

  ByteSource& compressed_;
  std::vector<char> block_;
  std::exception_ptr failure_;
  std::unique_ptr<archive, decltype(&archive_read_free)> archive_;
  bool empty_ = false;
};

}  // namespace

std::unique_ptr<ByteSource> make_decompressor(std::string_view first_bytes, ByteSource& compressed) {
  if (first_bytes.starts_with("\x1f\x8b")) return std::make_unique<GzipSource>(compressed);
  if (first_bytes.starts_with("\xfd\x37zXZ")) return std::make_unique<ArchiveSource>(compressed, ARCHIVE_FILTER_XZ);
  if (first_bytes.starts_with("\x28\xb5\x2f\xfd"))
    return std::make_unique<ArchiveSource>(compressed, ARCHIVE_FILTER_ZSTD);
  if (first_bytes.size() >= 8 && first_bytes.starts_with("BZh") &&
      (first_bytes.substr(4, 4) == "1AY&" || first_bytes.substr(4, 4) == "\x17rE8")) {
    return std::make_unique<ArchiveSource>(compressed, ARCHIVE_FILTER_BZIP2);
  }
  if (first_bytes.starts_with("PK\3\4"sv) || first_bytes.starts_with("\xd0\xcf\x11\xe0")) {
    throw Error(ErrorCode::bad_input, "this is a ZIP archive or a spreadsheet; unpack it, or save it as CSV");
  }
  return nullptr;
}

}  // namespace furlong::formats
