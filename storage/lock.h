#pragma once

#include <functional>
#include <memory>
#include <string>

namespace furlong::storage {

// Holds a flock until it is destroyed, or its process dies. A forked child has no share in it.
class Lock {
 public:
  enum class Kind { shared, exclusive };

  Lock() = default;

  // Calls `while_waiting`, if given, many times a second for as long as others are in the way. It may throw to give up.
  Lock(const std::string& path, Kind kind, const std::function<void()>& while_waiting);

 private:
  class File;

  std::shared_ptr<const File> file_;
};

}  // namespace furlong::storage
