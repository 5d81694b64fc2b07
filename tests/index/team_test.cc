#include "index/parallel/team.h"

#include <gtest/gtest.h>

#include <atomic>
#include <numeric>

namespace furlong::test {
namespace {

TEST(Team, RunsEachIterationOfNestedLoopsOnce) {
  for (const unsigned threads : {1U, 2U, 7U}) {
    const index::Team team(threads);
    std::vector<int> visits(size_t{60} * 500);
    index::PerThread<int> open_outer_iterations;
    index::parallel_for(60, [&](size_t outer) {
      EXPECT_EQ(++open_outer_iterations.local(), 1);
      index::parallel_ranges(500, 7, [&](size_t begin, size_t end) {
        for (size_t i = begin; i < end; ++i) ++visits[outer * 500 + i];
      });
      --open_outer_iterations.local();
    });
    EXPECT_EQ(visits, std::vector<int>(visits.size(), 1));
  }
}

TEST(Team, ThrowsOnFromAnyThreadAndWorksAfterwards) {
  const index::Team team(4);
  for (size_t failing = 0; failing < 40; ++failing) {
    const auto inner = [&](size_t i) {
      if (i == failing) throw std::range_error("stop");
    };
    EXPECT_THROW(index::parallel_for(5, [&](size_t) { index::parallel_for(40, inner); }), std::range_error);
  }
  std::atomic<size_t> sum = 0;
  index::parallel_for(1000, [&](size_t i) { sum += i; });
  EXPECT_EQ(sum, 499'500);
}

}  // namespace
}  // namespace furlong::test
