#include "generators/planted.hpp"

#include <algorithm>
#include <numeric>

#include "core/graph/structure.hpp"
#include "generators/power_law.hpp"
#include "mdmc/error.hpp"

namespace mdmc::generators {
namespace {

std::vector<double> log_uniform(std::size_t count, double spread, Random& random) {
  std::vector<double> values(count);
  for (double& value : values) value = portable_power(spread, random.uniform());
  return values;
}

/// Draws indices in proportion to their weights.
class Urn {
 public:
  explicit Urn(std::vector<double> weights) : cumulative_(std::move(weights)) {
    std::partial_sum(cumulative_.begin(), cumulative_.end(), cumulative_.begin());
  }
  std::size_t draw(Random& random) const {
    const double point = random.uniform() * cumulative_.back();
    return static_cast<std::size_t>(std::upper_bound(cumulative_.begin(), cumulative_.end() - 1, point) -
                                    cumulative_.begin());
  }

 private:
  std::vector<double> cumulative_;
};

Cover draw_cover(const PlantedSettings& settings, Random& random) {
  if (settings.communities == 0) return {};
  Cover cover(settings.communities);
  const Urn by_size(log_uniform(settings.communities, settings.size_spread, random));
  for (NodeId node = 0; node < settings.nodes; ++node) {
    const bool overlapping = random.uniform() < settings.overlap_fraction && settings.memberships > 1;
    for (std::uint32_t left = overlapping ? 2 + random.below(settings.memberships - 1) : 1; left > 0;
         --left) {
      std::size_t community = by_size.draw(random);
      while (!cover[community].empty() && cover[community].back() == node)
        community = (community + 1) % cover.size();
      cover[community].push_back(node);
    }
  }
  std::erase_if(cover, [](const Community& members) { return members.empty(); });
  return cover;
}

void scatter_links(const Community& members, double count, const std::vector<double>& propensity,
                   Random& random, std::vector<Link>& links) {
  std::vector<double> weights;
  for (const NodeId node : members) weights.push_back(propensity[node]);
  const Urn urn(std::move(weights));
  for (auto left = static_cast<std::size_t>(count + random.uniform()); left > 0; --left) {
    const NodeId one = members[urn.draw(random)];
    const NodeId other = members[urn.draw(random)];
    if (one != other) links.push_back({std::min(one, other), std::max(one, other)});
  }
}

void require(bool holds, const char* violation) {
  if (!holds) throw InputError(std::string("impossible block model settings: ") + violation);
}

}  // namespace

void check(const PlantedSettings& s) {
  require(s.avg_degree > 0 && s.avg_degree < s.nodes, "avg_degree must be positive and below nodes");
  require(s.communities <= s.nodes / 2, "communities must not exceed half of nodes");
  require(s.mu >= 0 && s.mu <= 1, "mu must lie between 0 and 1");
  require(s.communities == 0 || s.overlap_fraction == 0 || s.memberships <= s.communities,
          "memberships must not exceed communities");
  require(std::min({s.size_spread, s.density_spread, s.degree_spread}) >= 1,
          "each spread must be at least 1");
}

Benchmark generate_planted(const PlantedSettings& settings, std::uint64_t seed) {
  check(settings);
  Random random(seed);
  Cover truth = draw_cover(settings, random);
  const std::vector<double> propensity = log_uniform(settings.nodes, settings.degree_spread, random);
  std::vector<double> volume = log_uniform(truth.size(), settings.density_spread, random);
  for (std::size_t community = 0; community < truth.size(); ++community)
    volume[community] *= static_cast<double>(truth[community].size());
  const double total_volume = std::accumulate(volume.begin(), volume.end(), 0.0);

  const double link_count = settings.avg_degree * settings.nodes / 2;
  const double background = truth.empty() ? 1 : settings.mu;
  std::vector<Link> links;
  for (std::size_t community = 0; community < truth.size(); ++community) {
    scatter_links(truth[community], (1 - background) * link_count * volume[community] / total_volume,
                  propensity, random, links);
  }
  Community everyone(settings.nodes);
  std::iota(everyone.begin(), everyone.end(), 0U);
  scatter_links(everyone, background * link_count, propensity, random, links);

  sort_links(links, settings.nodes);
  links.erase(std::unique(links.begin(), links.end()), links.end());
  return {Graph(settings.nodes, std::move(links)), std::move(truth)};
}

}  // namespace mdmc::generators
