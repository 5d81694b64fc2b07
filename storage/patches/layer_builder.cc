#include "storage/patches/layer_builder.h"

#include <set>

#include "storage/patches/layer.h"

namespace furlong::storage {
namespace {

class BorrowedColumn final : public PageTable {
 public:
  explicit BorrowedColumn(const PageTable& lender) : PageTable(lender.shape()), lender_(lender) {}

  Reader read_in_order() const override { return lender_.read_in_order(); }

 private:
  const std::byte* fetch(size_t page) const override { return lender_.load(page); }

  const PageTable& lender_;
};

// Compares four bytes at a time. One equal word between two that differ costs no more than a new run.
void append_runs(const std::byte* before, const std::byte* after, size_t size, std::vector<std::byte>& runs) {
  constexpr size_t kWord = sizeof(layer::Run);
  const auto differs = [&](size_t at) { return at < size && std::memcmp(before + at, after + at, kWord) != 0; };
  const auto skips = [&](size_t& at, size_t stride) {
    const bool is_same = at % stride == 0 && at + stride <= size && std::memcmp(before + at, after + at, stride) == 0;
    at += is_same ? stride : 0;
    return is_same;
  };
  for (size_t at = 0; at < size;) {
    if (skips(at, 2048) || skips(at, 64)) continue;
    const size_t first = at;
    at += kWord;
    if (!differs(first)) continue;
    while (differs(at) || differs(at + kWord)) at += kWord;
    const layer::Run run{static_cast<uint16_t>(first), static_cast<uint16_t>(at - 1)};
    const auto head = std::bit_cast<std::array<std::byte, sizeof run>>(run);
    runs.insert(runs.end(), head.begin(), head.end());
    runs.insert(runs.end(), after + first, after + at);
  }
}

// The pages in which a column may differ from the one in `lower`.
std::set<size_t> suspect_pages(const std::string& name, const RevisedColumn& column,
                               std::span<const ColumnSource* const> absorbed, bool is_in_lower) {
  std::set<size_t> pages;
  bool is_replaced = is_in_lower && column.below() == nullptr;
  for (const auto& changed : column.changed_pages()) pages.insert(changed.first);
  for (const ColumnSource* old : absorbed) {
    is_replaced |= old->find_column(name) != nullptr;
    const auto patches = old->column_if_any<layer::PagePatch>(name + std::string(layer::kPages));
    for (size_t i = 0; i < patches.size(); ++i) pages.insert(patches[i].page);
  }
  for (size_t page = 0; is_replaced && page < column.shape().pages(); ++page) pages.insert(page);
  return pages;
}

// False, with nothing added, if the patches would take half the room of the column.
bool add_patches(const std::string& name, const PageTable* old, const PageTable& column, const std::set<size_t>& pages,
                 ColumnSet& out) {
  const ColumnShape& shape = column.shape();
  const bool has_same_size = old != nullptr && old->shape().count == shape.count;
  if (pages.empty() && has_same_size) return true;
  const auto scratch = std::make_unique_for_overwrite<std::array<Page, 2>>();
  std::vector<layer::PagePatch> patches;
  std::vector<std::byte> runs;
  for (const size_t page : pages) {
    const std::byte* before = old != nullptr ? old->peek(page, (*scratch)[0]) : zero_page().data();
    const std::byte* after = column.peek(page, (*scratch)[1]);
    const size_t start = runs.size();
    append_runs(before, after, shape.page_bytes(), runs);
    if (2 * runs.size() > shape.bytes()) return false;
    if (runs.size() == start) continue;
    patches.push_back(
        {static_cast<uint32_t>(page), static_cast<uint32_t>(runs.size() - start), start, layer::hash_of(after, shape)});
  }
  if (patches.empty() && has_same_size) return true;
  out.add(name + std::string(layer::kPages), std::move(patches));
  out.add(name + std::string(layer::kRuns), std::move(runs));
  out.set(name + std::string(layer::kCount), static_cast<int64_t>(shape.count));
  out.set(name + std::string(layer::kWidth), shape.element_bytes);
  return true;
}

}  // namespace

ColumnSet make_layer(const ColumnSource& lower, std::span<const ColumnSource* const> absorbed,
                     const Revision& revised) {
  ColumnSet out;
  for (const std::string_view name : revised.value_names()) {
    if (lower.find_value(name) != revised.value(name)) out.set(name, revised.value(name));
  }
  for (const std::string_view view : revised.column_names()) {
    const std::string name(view);
    const RevisedColumn& column = *revised.find_column(name);
    const PageTable* old = lower.find_column(name);
    const bool can_patch = old == nullptr || (old->shape().element_bytes == column.shape().element_bytes &&
                                              old->shape().count <= column.shape().count);
    if (!can_patch || !add_patches(name, old, column, suspect_pages(name, column, absorbed, old != nullptr), out))
      out.add(name, std::make_unique<BorrowedColumn>(column));
  }
  if (out.bytes() == 0) out.add("@", std::vector<uint8_t>(1));  // a stored part needs a byte
  return out;
}

}  // namespace furlong::storage
