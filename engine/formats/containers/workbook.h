#pragma once

#include <string>
#include <vector>

#include "engine/formats/containers/archive.h"

namespace furlong::formats {

// The sheets of an .xlsx file.
class Workbook {
 public:
  static constexpr char kDelimiter = ',';

  static bool recognises(const Archive& archive);

  explicit Workbook(const Archive& archive);

  const std::vector<std::string>& sheets() const { return names_; }

  // As CSV in UTF-8, with its empty rows. A formula gives the value that was saved with it.
  std::string text_of(size_t sheet) const;

 private:
  const Archive& archive_;
  std::vector<std::string> names_;
  std::vector<std::string> parts_;
  std::vector<std::string> shared_strings_;
};

}  // namespace furlong::formats
