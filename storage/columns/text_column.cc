#include "storage/columns/text_column.h"

namespace furlong::storage {

void TextList::store(ColumnSet& columns, const std::string& name) && {
  size_t longest = 0;
  for (size_t i = 0; i < size(); ++i) longest = std::max(longest, (*this)[i].size());
  const size_t width = longest + 1;
  const size_t total = starts_.back();
  const size_t bytes_of_a_start = total <= INT8_MAX ? 1 : total <= INT16_MAX ? 2 : 4;
  if (size() == 0 || longest > UINT8_MAX || width * size() > total + bytes_of_a_start * size()) {
    add_packed(columns, name + ".starts", starts_);
    bytes_.resize(total);
    return columns.add(name + ".bytes", std::move(bytes_));
  }
  Array<char> padded(width * size());
  for (size_t i = 0; i < size(); ++i) {
    const std::string_view text = (*this)[i];
    padded[i * width] = static_cast<char>(text.size());
    std::copy(text.begin(), text.end(), padded.data() + i * width + 1);
  }
  *this = {};
  columns.set(name + ".width", static_cast<int64_t>(width));
  columns.add(name + ".bytes", std::move(padded));
}

TextColumn::TextColumn(const ColumnSource& source, const std::string& name)
    : width_(static_cast<size_t>(source.find_value(name + ".width").value_or(0))),
      bytes_(source.column<char>(name + ".bytes")) {
  if (width_ == 0) starts_ = PackedColumn(source, name + ".starts");
}

}  // namespace furlong::storage
