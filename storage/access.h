#pragma once

#include <sys/types.h>

#include <string>

#include "storage/descriptor.h"

// Who may use the files that a writer makes. Whoever commits, and with whatever umask, a database's users stay the
// same.
namespace furlong::storage {

inline constexpr mode_t kReadAndWrite = 0666;

// An empty file that nobody else can open yet. It is false, with errno set, if that failed; EEXIST if one is there.
Descriptor create_private(const std::string& path);

// Gives `file` the owner, group, mode and ACL of `model`, as far as this user and the file system can.
void copy_access(const std::string& model, const Descriptor& file);

// The first file of a database. It gets the umask's mode within `most`, and belongs to those who may write `directory`.
Descriptor create_first(const std::string& directory, const std::string& path, mode_t most);

}  // namespace furlong::storage
