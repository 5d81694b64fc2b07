#pragma once

#include <optional>
#include <string>

#include "engine/formats/xml/xml_parser.h"

namespace furlong::formats {

// The one place that opens files which a document names.
class DtdFiles {
 public:
  struct File {
    std::string name;
    std::string text;  // UTF-8, without its declaration
  };

  explicit DtdFiles(const DtdSources& sources) : sources_(sources) {}

  bool has_given_dtd() const { return !sources_.dtd.empty(); }

  // The given DTD, else the named one if it may be read.
  std::optional<File> read_dtd(std::string_view system_id);

  // A file that a DTD includes; empty if it may not be read.
  std::string read_module(std::string_view system_id);

  // What to add to an error about an unknown entity.
  std::string hint() const;

 private:
  std::optional<std::filesystem::path> find(std::string_view system_id, const std::filesystem::path& base);

  const DtdSources& sources_;
  std::filesystem::path dtd_folder_;
  std::string missing_;
  size_t files_read_ = 0;
};

}  // namespace furlong::formats
