#include "index/decompose/separator.h"

#include "index/decompose/bundle_tree.h"

namespace furlong::index {

// Without a bundle's two ends, its members and everything else fall apart. One of the three bundles around the centroid
// leaves no piece above two thirds, so the best of all bundles does too.
Separation find_separation(const Elimination& elimination, std::span<const Length> weights) {
  const BundleTree tree(elimination);
  const size_t n = tree.up.size();
  const auto weight = [&](Rank r) { return r == kNone ? 0 : weights[elimination.vertex[r]]; };
  Array<Length> inside(tree.bundles());
  Array<Length> heaviest(tree.bundles());
  const auto below = [&](size_t r) { return weight(static_cast<Rank>(r)) + inside[2 * r] + inside[2 * r + 1]; };
  for (size_t r = 0; r < n; ++r) {
    inside[tree.home[r]] += below(r);
    heaviest[tree.home[r]] = std::max(heaviest[tree.home[r]], below(r));
  }
  const Length total = inside[tree.root_bundle()];
  const auto ends = [&](size_t bundle) {
    return bundle == tree.root_bundle() ? std::array{kNone, kNone}
                                        : std::array{static_cast<Rank>(bundle / 2), tree.up[bundle / 2][bundle % 2]};
  };
  const auto outside = [&](size_t bundle) {
    return total - inside[bundle] - weight(ends(bundle)[0]) - weight(ends(bundle)[1]);
  };
  const auto largest_piece = [&](size_t bundle) { return std::max(heaviest[bundle], outside(bundle)); };
  size_t best = tree.root_bundle();
  for (size_t bundle = 0; bundle < tree.root_bundle(); ++bundle)
    best = largest_piece(bundle) < largest_piece(best) ? bundle : best;

  // The largest piece starts one side. Each other goes to the lighter side, which it cannot push past two thirds.
  Array<uint8_t> side(n, 0);
  std::array<Length, 2> load{outside(best), 0};
  Rank heaviest_member = kNone;
  for (Rank r = 0; r < n && heaviest_member == kNone; ++r)
    heaviest_member = tree.home[r] == best && below(r) == heaviest[best] ? r : kNone;
  load[1] = heaviest[best];
  for (size_t r = n; r-- > 0;) {
    if (r == heaviest_member) {
      side[r] = 1;
    } else if (tree.home[r] == best) {
      side[r] = load[1] < load[0] ? 1 : 0;
      load[side[r]] += below(r);
    } else if (tree.up[r][0] != kNone) {
      side[r] = side[tree.up[r][0]];
    }
  }
  Separation result;
  for (VertexId v = 0; v < n; ++v) {
    const Rank r = elimination.rank[v];
    (r == ends(best)[0] || r == ends(best)[1] ? result.separator : result.sides[side[r]]).push_back(v);
  }
  return result;
}

}  // namespace furlong::index
