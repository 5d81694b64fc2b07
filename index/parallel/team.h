#pragma once

#include <algorithm>
#include <cstddef>
#include <functional>
#include <memory>
#include <vector>

// Loops on several threads. A process-wide pool would be missing in a forked child, take the host's signals and still
// run at exit, so here the threads belong to one call.
namespace furlong::index {

// While it lives, loops on this thread run on up to `threads` threads, this one included. They start when first needed.
// Without a Team, a loop runs on its caller alone.
class Team {
 public:
  explicit Team(unsigned threads);
  Team(const Team&) = delete;
  Team& operator=(const Team&) = delete;
  ~Team();

  // Of the calling thread's team: its size, and this thread's number in it.
  static unsigned size();
  static unsigned member();

  class Crew;

 private:
  std::unique_ptr<Crew> crew_;
};

// Calls `body(i)` for each i below `count`, roughly in order. Loops may nest. After an exception no further call
// starts, and the first one is thrown on.
void parallel_for(size_t count, const std::function<void(size_t)>& body);

// Calls `body(begin, end)` for ranges of `grain`.
template <class Body>
void parallel_ranges(size_t count, size_t grain, const Body& body) {
  parallel_for((count + grain - 1) / grain, [&](size_t i) { body(i * grain, std::min(count, (i + 1) * grain)); });
}

template <class First, class Second>
void parallel_invoke(const First& first, const Second& second) {
  parallel_for(2, [&](size_t i) { i == 0 ? first() : second(); });
}

// Runs two independent jobs over `size` elements: at once if they are large enough to pay for waking a thread.
template <class Lesser, class Main>
void run_beside(size_t size, const Lesser& lesser, const Main& main) {
  constexpr size_t kLeastSize = 20'000;
  if (size >= kLeastSize) return parallel_invoke(main, lesser);
  lesser();
  main();
}

// One T for each thread that asks. A thread that waits for a loop runs nothing from outside that loop.
template <class T>
class PerThread {
 public:
  explicit PerThread(std::function<T()> make = [] { return T(); }) : make_(std::move(make)), values_(Team::size()) {}

  T& local() {
    std::unique_ptr<Padded>& mine = values_[Team::member()];
    if (!mine) mine.reset(new Padded{make_()});
    return mine->value;
  }

  template <class Visit>
  void for_each(Visit visit) {
    for (const std::unique_ptr<Padded>& each : values_) {
      if (each) visit(each->value);
    }
  }

 private:
  struct alignas(64) Padded {
    T value;
  };

  std::function<T()> make_;
  std::vector<std::unique_ptr<Padded>> values_;
};

}  // namespace furlong::index
