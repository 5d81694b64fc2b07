#include "tools/cli/terminal.h"

#include <fmt/core.h>
#include <unistd.h>

#include <cstdio>
#include <utility>

namespace furlong::cli {
namespace {

// There is nowhere left to report a failure to.
void put(const std::string& text) { static_cast<void>(std::fputs(text.c_str(), stderr)); }

}  // namespace

Terminal::Terminal() : is_terminal_(isatty(STDERR_FILENO) != 0) {}

void Terminal::say(std::string_view message) {
  clear();
  put(fmt::format("furlong: {}\n", message));
}

void Terminal::progress(std::string_view stage, uint64_t done, uint64_t total) {
  if (!is_terminal_) return;
  const Clock::time_point now = Clock::now();
  const bool is_new_stage = showing_ && stage != stage_;
  if (now - drawn_ < std::chrono::milliseconds(100) && !is_new_stage) return;
  drawn_ = now;
  stage_ = stage;
  showing_ = true;
  put(fmt::format("\r\x1b[K{}{} ({:.1f} s)", stage, total == 0 ? "" : fmt::format(": {}%", 100 * done / total),
                  std::chrono::duration<double>(now - started_).count()));
}

void Terminal::clear() {
  if (std::exchange(showing_, false)) put("\r\x1b[K");
}

}  // namespace furlong::cli
