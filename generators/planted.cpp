#include "generators/planted.hpp"

#include <algorithm>
#include <numeric>

#include "generators/blocks.hpp"
#include "mdmc/error.hpp"

namespace mdmc::generators {
namespace {

void require_planted(bool holds, const char* violation) {
  if (!holds) throw InputError(std::string("impossible block model settings: ") + violation);
}

}  // namespace

void check(const PlantedSettings& s) {
  require_planted(s.avg_degree > 0 && s.avg_degree < s.nodes, "avg_degree must be positive and below nodes");
  require_planted(s.communities <= s.nodes / 2, "communities must not exceed half of nodes");
  require_planted(s.mu >= 0 && s.mu <= 1, "mu must lie between 0 and 1");
  require_planted(s.communities == 0 || s.overlap_fraction == 0 || s.memberships <= s.communities,
                  "memberships must not exceed communities");
  require_planted(std::min({s.size_spread, s.density_spread, s.degree_spread}) >= 1,
                  "each spread must be at least 1");
}

Benchmark generate_planted(const PlantedSettings& settings, std::uint64_t seed) {
  check(settings);
  Random random(seed);
  Cover truth = draw_cover({settings.nodes, settings.communities, settings.size_spread,
                            settings.overlap_fraction, settings.memberships},
                           random);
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

  return {simple_graph(settings.nodes, std::move(links)), std::move(truth)};
}

}  // namespace mdmc::generators
