// The command line, text and process start included.
#include <fmt/os.h>

#include <array>
#include <filesystem>

#include "tools/bench/suites.h"

namespace furlong::bench {
namespace {

double first_answer(const Setting& setting, const std::string& database, const std::string& prefix) {
  std::vector<double> times(41);
  for (double& time : times)
    time = setting.launcher.run({setting.program, "distance", database, prefix + "3", prefix + "7"}).seconds;
  return 1e3 * median(times);
}

Usage build(const Input& input, const Setting& setting, const std::string& database, const std::string& prefix) {
  const std::string file = setting.scratch + "/edges.txt";
  write_edge_list(input, prefix, file);
  std::array<Usage, 3> runs{};
  for (Usage& run : runs) {
    std::filesystem::remove_all(database);
    run = setting.launcher.run(
        {setting.program, "build", database, file, input.directed ? "--directed" : "--undirected"});
  }
  std::sort(runs.begin(), runs.end(), [](const Usage& a, const Usage& b) { return a.seconds < b.seconds; });
  return runs[1];
}

}  // namespace

void run_program(const Input& input, const Setting& setting) {
  constexpr size_t kPairs = 2'000'000;
  const double dijkstra = measure_dijkstra(input);
  const std::string database = setting.scratch + "/program.db";
  const std::string questions = setting.scratch + "/pairs.txt";
  for (const std::string prefix : {"", "vertex-"}) {
    const std::string names = prefix.empty() ? "numbers as names" : "text names";
    build(generate("tree", 10, setting.seed), setting, database, prefix);
    const double tiny = first_answer(setting, database, prefix);
    const Usage usage = build(input, setting, database, prefix);
    report("furlong build, " + names, usage.seconds, "s", dijkstra, "Dijkstra");
    report("  its peak memory", static_cast<double>(usage.peak_bytes) / static_cast<double>(input.vertices),
           "bytes a vertex");
    report("  first answer", first_answer(setting, database, prefix), "ms", tiny, "that of 10 vertices");
    {
      auto file = fmt::output_file(questions);
      for (const Pair pair : random_pairs(kPairs, input.vertices, setting.seed))
        file.print("{}{}\t{}{}\n", prefix, pair.from, prefix, pair.to);
    }
    const double time = median_seconds(3, [&] {
      setting.launcher.run({setting.program, "distance", database, "--pairs", questions});
    });
    report("  distance --pairs", 1e9 * time / kPairs, "ns a pair", measure_floor(), "floor");
  }
}

}  // namespace furlong::bench
