#include "storage/columns/column.h"

#include <new>
#include <string>

#include "furlong/error.h"

namespace furlong::storage {

static_assert(std::endian::native == std::endian::little, "columns are read in place and are little-endian");

const Page& zero_page() {
  static Page zeros;  // not const, so that it takes no room in the library's file
  return zeros;
}

// calloc leaves a large table untouched, so opening a column costs the same at any size.
PageTable::PageTable(ColumnShape shape)
    : shape_(shape),
      pointers_(static_cast<const std::byte**>(std::calloc(shape.pages() + 1, sizeof(const std::byte*))), &std::free) {
  if (!pointers_) throw std::bad_alloc();
}

const std::byte* PageTable::load(size_t page) const {
  const std::atomic_ref<const std::byte*> pointer(pointers_.get()[page]);
  const std::byte* bytes = pointer.load(std::memory_order_acquire);
  if (bytes == nullptr) {
    bytes = fetch(page);
    pointer.store(bytes, std::memory_order_release);
  }
  return bytes;
}

PageTable::Reader PageTable::read_in_order() const {
  return [this, next = size_t{0}](std::span<std::byte> page) mutable {
    std::copy_n(load(next++), page.size(), page.data());
  };
}

PageTable::Reader PageTable::read_by_peeking() const {
  return [this, scratch = std::make_shared<Page>(), next = size_t{0}](std::span<std::byte> page) mutable {
    std::copy_n(peek(next++, *scratch), page.size(), page.data());
  };
}

const std::byte* PageTable::peek(size_t page, Page& scratch) const {
  if (page >= shape_.pages()) return zero_page().data();
  if (shape_.bytes_in_page(page) == shape_.page_bytes()) return load(page);
  std::fill(std::copy_n(load(page), shape_.bytes_in_page(page), scratch.data()), scratch.data() + shape_.page_bytes(),
            std::byte{});
  return scratch.data();
}

void PageTable::copy_page(size_t page, Page& out) const {
  if (const std::byte* bytes = peek(page, out); bytes != out.data())
    std::copy_n(bytes, shape_.page_bytes(), out.data());
}

const std::byte* PageTable::load_all() const {
  for (size_t page = 0; page < shape_.pages(); ++page) {
    if (shape_.pages() > kMaxChunkPages || load(page) != load(0) + page * shape_.page_bytes())
      throw Error(ErrorCode::limit, "the column is not in one piece");
  }
  return shape_.count == 0 ? nullptr : load(0);
}

const PageTable& ColumnSource::pages(std::string_view name) const {
  const PageTable* table = find_column(name);
  if (table == nullptr) throw Error(ErrorCode::damaged, "the stored graph lacks column " + std::string(name));
  return *table;
}

const PageTable& ColumnSource::pages_of(std::string_view name, size_t element_bytes) const {
  const PageTable& table = pages(name);
  if (table.shape().element_bytes != element_bytes) {
    throw Error(ErrorCode::damaged, "column " + std::string(name) + " has elements of the wrong size");
  }
  return table;
}

int64_t ColumnSource::value(std::string_view name) const {
  const std::optional<int64_t> found = find_value(name);
  if (!found) throw Error(ErrorCode::damaged, "the stored graph lacks value " + std::string(name));
  return *found;
}

uint64_t ColumnSource::bytes(std::string_view prefix) const {
  uint64_t total = 0;
  for (const std::string_view name : column_names()) {
    if (name.starts_with(prefix)) total += pages(name).shape().bytes();
  }
  return total;
}

}  // namespace furlong::storage
