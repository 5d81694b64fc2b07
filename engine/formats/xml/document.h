#pragma once

#include "engine/formats/import.h"

namespace furlong::formats {

// Reads every XML file in and below `folder`, in the order of their paths, into one forest.
void read_documents(const std::filesystem::path& folder, Import& import);

void read_named_document(const std::filesystem::path& path, const std::string& name, Import& import);

}  // namespace furlong::formats
