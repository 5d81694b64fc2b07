#include <cmath>

#include "tests/engine/graphs.h"

namespace furlong::test {
namespace {

TEST(Distance, ParsesAndPrintsExactly) {
  const std::map<std::string, std::string> printed{{"0", "0"},
                                                   {"-0.0", "0"},
                                                   {"+12", "12"},
                                                   {"1.50", "1.5"},
                                                   {".5", "0.5"},
                                                   {"5.", "5"},
                                                   {"-0.001", "-0.001"},
                                                   {"1e3", "1000"},
                                                   {"1E-3", "0.001"},
                                                   {"12.5e+1", "125"},
                                                   {"0e999", "0"},
                                                   {"007", "7"},
                                                   {"123456789012345678", "123456789012345678"}};
  for (const auto& [text, expected] : printed) EXPECT_EQ(Distance::parse(text).to_string(), expected);
  for (const char* text : {"", "-", ".", "x", "1x", "1e", "1e+", "e5", "nan", "inf", "1.2.3", "0x10", "1 ", "1e999",
                           "1e-999", "1e99999999999999999999"}) {
    EXPECT_THAT([&] { Distance::parse(text); }, Fails(ErrorCode::bad_input)) << text;
  }
}

TEST(Distance, ComparesByValue) {
  EXPECT_EQ(Distance(10, -1), Distance(1));
  EXPECT_EQ(Distance(0.1), Distance::parse("0.10"));
  EXPECT_LT(Distance(-1, 300), Distance(-INT64_MAX, 0));
  EXPECT_LT(Distance(1, -300), Distance(1, -299));
  EXPECT_LT(Distance(5, 300), Distance());
  EXPECT_TRUE(Distance(UINT64_MAX).reachable());
  EXPECT_EQ(Distance().to_string(), "inf");
  EXPECT_THAT([] { Distance(std::nan("")); }, Fails(ErrorCode::bad_input));
}

TEST(Distance, DoublesSurviveTheRoundTrip) {
  Random random(1);
  for (int i = 0; i < 20'000; ++i) {
    const double value = std::ldexp(static_cast<double>(static_cast<int64_t>(random()) >> below(random, 60)),
                                    static_cast<int>(below(random, 400)) - 200);
    ASSERT_EQ(Distance(value).to_double(), value);
  }
  EXPECT_EQ(Distance().to_double(), INFINITY);
}

using Lengths = WithDatabase;

TEST_F(Lengths, SumExactly) {
  const Graph graph = read("a b 0.1\nb c 0.2\nc d 1e-12\nd e 5000\n");
  EXPECT_EQ(distance_between(graph, "a", "c"), "0.3");
  EXPECT_EQ(distance_between(graph, "a", "e"), "5000.300000000001");
  EXPECT_EQ(graph.info().step, Distance(1, -12));
  EXPECT_FALSE(graph.info().rounded);
  EXPECT_EQ(read("a b 1.000\nb c 20\n").info().step, Distance(1));
}

TEST_F(Lengths, AreRoundedToTheFinestStepThatFits) {
  Graph graph = read("a b 0.33333333333333333333333\nb c 1000.00000000000005\n");
  EXPECT_EQ(graph.info().step, Distance(1, -14));
  EXPECT_EQ(distance_between(graph, "a", "c"), "1000.33333333333338");
  EXPECT_THAT(graph.info().notes, testing::ElementsAre(testing::HasSubstr("rounded to multiples of 1e-14")));

  EXPECT_TRUE(read("a b 1.00000000000000000000000001\n").info().rounded);
  EXPECT_EQ(distance_between(read("a b 0.5\nb c -2.5\nc d 1e17\n"), "a", "c"), "-2");
  graph = read("a b 1e300\nb c 2e300\n");
  EXPECT_FALSE(graph.info().rounded);
  EXPECT_EQ(graph.distance(graph.vertex("a"), graph.vertex("c")).to_double(), 3e300);
  EXPECT_EQ(read("a b 500000000000000000\n").info().step, Distance(1));
  EXPECT_EQ(read("a b 500000000000000001\n").info().step, Distance(10));
}

}  // namespace
}  // namespace furlong::test
