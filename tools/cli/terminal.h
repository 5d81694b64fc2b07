#pragma once

#include <chrono>
#include <cstdint>
#include <string>
#include <string_view>

namespace furlong::cli {

// Standard error: messages, and on a terminal one line of progress that they push aside. Elsewhere, long work
// gets a line now and then.
class Terminal {
 public:
  Terminal();
  Terminal(const Terminal&) = delete;
  Terminal& operator=(const Terminal&) = delete;
  ~Terminal() { clear(); }

  void say(std::string_view message);
  void progress(std::string_view stage, uint64_t done, uint64_t total);
  void clear();

 private:
  using Clock = std::chrono::steady_clock;

  bool is_terminal_;
  bool showing_ = false;
  std::string stage_;
  Clock::time_point started_ = Clock::now();
  Clock::time_point drawn_ = started_;
  Clock::time_point stage_started_ = started_;
};

}  // namespace furlong::cli
