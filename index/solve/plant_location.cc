#include "index/solve/plant_location.h"

#include <tuple>

#include "index/decompose/bundle_tree.h"
#include "index/parallel/team.h"

namespace furlong::index {
namespace {

// Plants are numbered so that those inside any bundle are consecutive; number n is nobody. Entry (u, v) of a bundle's
// table is the least cost of its inside, given that u serves its lower end and v its higher. Whichever of the two lies
// inside is paid for there, and one outside is paid for elsewhere.
class PlantProgramme {
 public:
  PlantProgramme(const Instance& instance, const Array<Length>& serving)
      : instance_(instance),
        serving_(serving),
        tree_(instance.elimination),
        n_(tree_.up.size()),
        size_(tree_.bundles()),
        start_(tree_.bundles()),
        plant_(n_),
        tables_(tree_.bundles()),
        choices_(n_) {
    for (size_t r = 0; r < n_; ++r) size_[tree_.home[r]] += 1 + size_[2 * r] + size_[2 * r + 1];
    std::vector<size_t> placed(tree_.bundles());
    for (size_t r = n_; r-- > 0;) {
      const size_t own = start_[tree_.home[r]] + placed[tree_.home[r]];
      placed[tree_.home[r]] += 1 + size_[2 * r] + size_[2 * r + 1];
      plant_[own] = instance.elimination.vertex[r];
      start_[2 * r] = own + 1;
      start_[2 * r + 1] = own + 1 + size_[2 * r];
    }
  }

  Answer run(const Work& work) {
    const Table nothing((n_ + 1) * (n_ + 1));
    for (size_t r = 0; r < n_; ++r) {
      work.report("locating plants", r, n_);
      const Table first = std::move(tables_[2 * r]);
      const Table second = std::move(tables_[2 * r + 1]);
      tables_[tree_.home[r]].resize(nothing.size());
      choices_[r].resize(nothing.size());
      parallel_for(n_ + 1,
                   [&](size_t u) { close(r, u, first.empty() ? nothing : first, second.empty() ? nothing : second); });
    }
    Answer answer{n_ == 0 ? 0 : tables_[tree_.root_bundle()].back()};
    std::vector<size_t> server(n_);
    for (size_t r = n_; r-- > 0;) {
      const auto server_of = [&](Rank end) { return end == kNone ? n_ : server[end]; };
      server[r] = choices_[r][server_of(tree_.up[r][0]) * (n_ + 1) + server_of(tree_.up[r][1])];
      if (server[r] + 1 == start_[2 * r]) answer.vertices.push_back(plant_[server[r]]);
    }
    std::sort(answer.vertices.begin(), answer.vertices.end());
    return answer;
  }

 private:
  using Table = std::vector<Length>;

  bool is_inside(size_t plant, size_t bundle) const { return plant - start_[bundle] < size_[bundle]; }

  // One row of the table of r and its two bundles, added to r's home. r is served by u, by v, or from within.
  void close(size_t r, size_t u, const Table& first, const Table& second) {
    const size_t width = n_ + 1;
    const size_t own = start_[2 * r] - 1;
    const auto up_to_first = [&](size_t w) {
      const Length served =
          w == n_ ? kInfinite
                  : join(serving_[plant_[own] * n_ + plant_[w]], w == own ? instance_.costs[plant_[own]] : 0);
      return join(served, first[w * width + u]);
    };
    std::vector<Length> best(width, kInfinite);
    uint16_t* choice = &choices_[r][u * width];
    const auto offer = [&](size_t v, size_t w, Length cost) {
      if (cost < best[v]) std::tie(best[v], choice[v]) = std::pair(cost, static_cast<uint16_t>(w));
    };
    for (size_t w = own; w < start_[2 * r + 1] + size_[2 * r + 1]; ++w) {
      const Length so_far = up_to_first(w);
      for (size_t v = 0; v < width && so_far < kInfinite; ++v) offer(v, w, so_far + second[w * width + v]);
    }
    // A plant inside serves a far end only through r or the other end, and is paid for only if it does.
    Length* home = &tables_[tree_.home[r]][u * width];
    for (size_t v = 0; v < width; ++v) {
      const bool needs_u = u == own || (u != v && is_inside(u, 2 * r + 1));
      const bool needs_v = v == own || (u != v && is_inside(v, 2 * r));
      if (needs_u || needs_v) best[v] = kInfinite;
      if (!needs_v || u == v) offer(v, u, join(up_to_first(u), second[u * width + v]));
      if (!needs_u) offer(v, v, join(up_to_first(v), second[v * width + v]));
      home[v] = join(home[v], best[v] > kInfinite / 2 ? kInfinite : best[v]);
    }
  }

  const Instance& instance_;
  const Array<Length>& serving_;
  BundleTree tree_;
  size_t n_;
  std::vector<size_t> size_;   // by bundle: the plants inside it
  std::vector<size_t> start_;  // and the first of them
  std::vector<VertexId> plant_;
  std::vector<Table> tables_;
  std::vector<std::vector<uint16_t>> choices_;  // by rank: its server, for each (u, v)
};

}  // namespace

Answer locate_plants(const Instance& instance, const Array<Length>& serving, const Work& work) {
  return PlantProgramme(instance, serving).run(work);
}

// Entry (v, w) becomes the least cost of v's subtree if w serves v, with w's set-up if it lies there.
Answer locate_plants(const RootedForest& forest, std::span<const Length> setup, Array<Length> serving) {
  const size_t n = forest.nodes.size();
  const auto cost = [&](size_t v, size_t w) -> Length& {
    return serving[forest.nodes[v].vertex * n + forest.nodes[w].vertex];
  };
  std::vector<size_t> server(n);  // first the best within each subtree
  const auto choice = [&](size_t v, size_t w) {
    const bool is_below = w >= v && w <= forest.nodes[v].last;
    return is_below || cost(v, w) < cost(v, server[v]) ? w : server[v];
  };
  for (size_t v = n; v-- > 0;) {
    cost(v, v) = join(cost(v, v), setup[forest.nodes[v].vertex]);
    server[v] = v;
    for (size_t w = v; w <= forest.nodes[v].last; ++w) server[v] = cost(v, w) < cost(v, server[v]) ? w : server[v];
    const uint32_t parent = forest.nodes[v].parent;
    for (size_t w = 0; w < n && parent != kNone; ++w) cost(parent, w) = join(cost(parent, w), cost(v, choice(v, w)));
  }
  Answer answer{0};
  for (size_t v = 0; v < n; ++v) {
    const uint32_t parent = forest.nodes[v].parent;
    if (parent == kNone) answer.value += cost(v, server[v]);
    if (parent != kNone) server[v] = choice(v, server[parent]);
    if (server[v] == v) answer.vertices.push_back(forest.nodes[v].vertex);
  }
  std::sort(answer.vertices.begin(), answer.vertices.end());
  return answer;
}

}  // namespace furlong::index
