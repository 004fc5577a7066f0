#include "generators/abcd.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <unordered_set>

#include "generators/blocks.hpp"
#include "generators/power_law.hpp"
#include "mdmc/error.hpp"

namespace mdmc::generators {
namespace {

using Point = std::vector<double>;

void require_abcd(bool holds, const char* violation) {
  if (!holds) throw InputError(std::string("impossible ABCD settings: ") + violation);
}

double squared_distance(const Point& a, const Point& b) {
  double sum = 0;
  for (std::size_t axis = 0; axis < a.size(); ++axis) sum += (a[axis] - b[axis]) * (a[axis] - b[axis]);
  return sum;
}

Point in_unit_ball(const Point& origin, Random& random) {
  for (Point point = origin;;) {
    for (double& coordinate : point) coordinate = 2 * random.uniform() - 1;
    if (squared_distance(point, origin) <= 1) return point;
  }
}

// The `count` of the `nodes` that are nearest to the `centre`, ascending.
Community nearest(const std::vector<Point>& points, const Community& nodes, const Point& centre,
                  std::size_t count) {
  std::vector<std::pair<double, NodeId>> ranked;
  for (const NodeId node : nodes) ranked.emplace_back(squared_distance(points[node], centre), node);
  count = std::min(count, ranked.size());
  std::ranges::nth_element(ranked, ranked.begin() + static_cast<std::ptrdiff_t>(count));
  Community found;
  for (std::size_t at = 0; at < count; ++at) found.push_back(ranked[at].second);
  std::ranges::sort(found);
  return found;
}

Community without(const Community& all, const Community& some) {
  Community rest;
  std::ranges::set_difference(all, some, std::back_inserter(rest));
  return rest;
}

// The outermost free node and its nearest free ones found a community, which then grows by η around its
// centre.
Cover patches_of_ball(const AbcdSettings& settings, Random& random) {
  const Point origin(settings.dimensions);
  Community all(settings.nodes - settings.outliers);
  std::iota(all.begin(), all.end(), 0U);
  std::vector<Point> points;
  while (points.size() < all.size()) points.push_back(in_unit_ball(origin, random));
  const PowerLaw sizes(settings.min_size, settings.max_size, settings.size_exponent);
  Cover cover;
  for (Community free = all; !free.empty();) {
    double founders = std::max(std::round(sizes.draw(random) / settings.eta), 1.0);
    if (static_cast<double>(free.size()) < founders + settings.min_size / settings.eta)
      founders = static_cast<double>(free.size());
    const NodeId outermost =
        std::ranges::max(free, {}, [&](NodeId node) { return squared_distance(points[node], origin); });
    const Community own = nearest(points, free, points[outermost], static_cast<std::size_t>(founders));
    free = without(free, own);
    Point centre = origin;
    for (const NodeId node : own) {
      for (std::size_t axis = 0; axis < centre.size(); ++axis) centre[axis] += points[node][axis] / founders;
    }
    const Community more =
        nearest(points, without(all, own), centre,
                static_cast<std::size_t>(founders * (settings.eta - 1) + random.uniform()));
    std::ranges::merge(own, more, std::back_inserter(cover.emplace_back()));
  }
  return cover;
}

// Members of more communities tend to have more links.
std::vector<std::uint32_t> degrees_for(const AbcdSettings& settings,
                                       const std::vector<std::uint32_t>& memberships, Random& random) {
  constexpr double kRankNoise = 7;
  const PowerLaw law(settings.min_degree, settings.max_degree, settings.degree_exponent);
  std::vector<std::uint32_t> drawn;
  std::vector<std::pair<double, NodeId>> ranked;
  for (NodeId node = 0; node < settings.nodes; ++node) {
    drawn.push_back(law.draw(random));
    ranked.emplace_back(std::max(memberships[node], 1U) + kRankNoise * random.uniform(), node);
  }
  std::ranges::sort(drawn);
  std::ranges::sort(ranked);
  std::vector<std::uint32_t> degrees(settings.nodes);
  for (NodeId rank = 0; rank < settings.nodes; ++rank) degrees[ranked[rank].second] = drawn[rank];
  return degrees;
}

/// The configuration model, without loops and repeats.
class EndPairing {
 public:
  /// Returns the ends that found no new partner.
  std::vector<NodeId> pair_up(std::vector<NodeId> ends, Random& random) {
    constexpr int kTries = 10;
    for (int made = 0; made < kTries; ++made) {
      random.shuffle(ends);
      std::vector<NodeId> left(ends.size() % 2, ends.empty() ? 0 : ends.back());
      for (std::size_t at = 0; at + 1 < ends.size(); at += 2) {
        const auto [low, high] = std::minmax(ends[at], ends[at + 1]);
        if (low != high && linked_.insert(std::uint64_t{low} << 32U | high).second) {
          links.push_back({low, high});
        } else {
          left.insert(left.end(), {low, high});
        }
      }
      ends = std::move(left);
    }
    return ends;
  }

  std::vector<Link> links;

 private:
  std::unordered_set<std::uint64_t> linked_;
};

}  // namespace

void check(const AbcdSettings& s) {
  require_abcd(s.outliers < s.nodes, "outliers must be fewer than nodes");
  require_abcd(s.min_degree <= s.max_degree && s.max_degree < s.nodes,
               "max_degree must be at least min_degree, and below nodes");
  require_abcd(s.min_size <= s.max_size && s.max_size <= s.nodes - s.outliers,
               "max_size must be at least min_size, and at most the nodes that are no outliers");
  require_abcd(s.eta >= 1 && s.eta <= s.min_size, "eta must lie between 1 and min_size");
  require_abcd(s.xi >= 0 && s.xi <= 1, "xi must lie between 0 and 1");
}

Benchmark generate_abcd(const AbcdSettings& settings, std::uint64_t seed) {
  check(settings);
  Random random(seed);
  Cover truth = patches_of_ball(settings, random);
  std::vector<std::uint32_t> memberships(settings.nodes);
  for (const Community& members : truth) {
    for (const NodeId node : members) ++memberships[node];
  }
  const std::vector<std::uint32_t> degrees = degrees_for(settings, memberships, random);

  std::vector<NodeId> background;
  std::vector<std::uint32_t> inside(settings.nodes);
  for (NodeId node = 0; node < settings.nodes; ++node) {
    if (memberships[node] > 0)
      inside[node] = static_cast<std::uint32_t>((1 - settings.xi) * degrees[node] + random.uniform());
    background.insert(background.end(), degrees[node] - inside[node], node);
  }
  EndPairing pairing;
  for (const Community& members : truth) {
    std::vector<NodeId> ends;
    for (const NodeId node : members) {
      const std::uint32_t share = (inside[node] + random.below(memberships[node])) / memberships[node];
      ends.insert(ends.end(), share, node);
      inside[node] -= share;
      --memberships[node];
    }
    std::ranges::copy(pairing.pair_up(std::move(ends), random), std::back_inserter(background));
  }
  pairing.pair_up(std::move(background), random);
  return {simple_graph(settings.nodes, std::move(pairing.links)), std::move(truth)};
}

}  // namespace mdmc::generators
