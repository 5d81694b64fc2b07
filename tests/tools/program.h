#pragma once

#include <fcntl.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include "tests/support/scratch.h"

namespace furlong::test {

using Words = std::vector<std::string>;

struct Outcome {
  int status;  // the exit status, or minus the signal
  std::string out;
  std::string err;
};

// A running program whose standard streams are files.
class Process {
 public:
  explicit Process(Words command, std::string_view input = "") {
    posix_spawn_file_actions_t files;
    posix_spawn_file_actions_init(&files);
    posix_spawn_file_actions_addopen(&files, 0, streams_.file("in", input).c_str(), O_RDONLY, 0);
    posix_spawn_file_actions_addopen(&files, 1, streams_.file("out", "").c_str(), O_WRONLY, 0);
    posix_spawn_file_actions_addopen(&files, 2, streams_.file("err", "").c_str(), O_WRONLY, 0);
    std::vector<char*> arguments(command.size() + 1);
    std::transform(command.begin(), command.end(), arguments.begin(), [](std::string& word) { return word.data(); });
    EXPECT_EQ(posix_spawnp(&id_, arguments[0], &files, nullptr, arguments.data(), environ), 0) << command[0];
    posix_spawn_file_actions_destroy(&files);
  }

  void kill() const { ::kill(id_, SIGKILL); }

  Outcome wait() const {
    int status = 0;
    waitpid(id_, &status, 0);
    return {WIFEXITED(status) ? WEXITSTATUS(status) : -WTERMSIG(status), read_file(streams_ / "out"),
            read_file(streams_ / "err")};
  }

 private:
  Scratch streams_;
  pid_t id_ = 0;
};

// A test of the furlong program, with a database of its own.
class WithProgram : public testing::Test {
 protected:
  // The database goes in after the command's name.
  Words command(Words words) const {
    words.insert(words.begin() + 1, database_);
    words.insert(words.begin(), FURLONG_PROGRAM);
    return words;
  }

  Outcome attempt(Words words, std::string_view input = "") const {
    return Process(command(std::move(words)), input).wait();
  }

  std::string run(const Words& words, std::string_view input = "") const {
    const Outcome outcome = attempt(words, input);
    EXPECT_EQ(outcome.status, 0) << words[0] << ": " << outcome.err;
    return outcome.out;
  }

  // With $F for the program and $DB for the database.
  Outcome shell(const std::string& script) const {
    return Process({"env", std::string("F=") + FURLONG_PROGRAM, "DB=" + database_, "bash", "-c", script}).wait();
  }

  void expect_failure(const Words& words, int status, const std::string& message, std::string_view input = "") const {
    const Outcome outcome = attempt(words, input);
    EXPECT_EQ(outcome.status, status) << words[0] << ": " << outcome.err;
    EXPECT_THAT(outcome.err, testing::HasSubstr(message));
  }

  Scratch scratch_;
  std::string database_ = scratch_ / "test.db";
};

}  // namespace furlong::test
