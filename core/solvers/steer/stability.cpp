#include "core/solvers/steer/stability.hpp"

#include <algorithm>
#include <numeric>

#include "core/graph/structure.hpp"
#include "core/support/random.hpp"

namespace mdmc::solvers {
namespace {

Data resample_of(const Data& data, std::uint64_t seed) {
  const auto kept = [&](std::span<const Link> links) {
    std::vector<Link> some;
    std::ranges::copy_if(links, std::back_inserter(some), [&](const Link& link) {
      const auto [low, high] = std::minmax({link.source, link.target});
      return Random(derive_seed(seed + low, high)).uniform() < kResampledShare;
    });
    return some;
  };
  Relations relations = data.relations();
  for (Relation& part : relations.parts) part.links = kept(part.links);
  return Data(Graph(data.graph().node_count(), kept(data.graph().links())))
      .with(data.attributes())
      .with(std::move(relations))
      .with(data.sides())
      .with(data.fixed());
}

// Two sets that hold most of the nodes are alike whatever the links say.
double jaccard_by_chance(const Community& one, const Community& other, std::size_t node_count) {
  const double shared = static_cast<double>(one.size() * other.size()) / static_cast<double>(node_count);
  return shared / (static_cast<double>(one.size() + other.size()) - shared);
}

}  // namespace

void measure_stability(const Data& data, const Options& options,
                       const std::function<Result(const Data&, const Options&)>& solve, Result& result) {
  const std::size_t node_count = data.graph().node_count();
  std::vector<float> placed(node_count);
  result.community_stability.assign(result.cover.size(), 0);
  result.node_stability.assign(node_count, 0);
  for (std::size_t made = 1; made <= options.stability; ++made) {
    Options own = options;
    own.seed = derive_seed(options.seed, made);
    const Data resample = resample_of(data, own.seed);
    own.communities = std::min(own.communities, sum_over<std::size_t>(node_count, [&](NodeId node) {
                                 return resample.graph().degree(node) > 0 ? 1 : 0;
                               }));
    const Result again = solve(resample, own);
    std::vector<Comparison> levels;
    for (const Level& level : again.levels) levels.push_back(compare(level.cover, result.cover));
    const auto best = std::ranges::max_element(levels, {}, [&](const Comparison& level) {
      return sum_over<double>(result.cover.size(), [&](std::size_t at) {
        return level.jaccard[at] * static_cast<double>(result.cover[at].size());
      });
    });
    const Cover& cover = again.levels[best - levels.begin()].cover;
    for (std::size_t at = 0; at < result.cover.size(); ++at) {
      if (best->match[at] == kNoCommunity) continue;
      const double chance = jaccard_by_chance(result.cover[at], cover[best->match[at]], node_count);
      result.community_stability[at] +=
          best->jaccard[at] >= chance + kReturningJaccard * (1 - chance) ? 1 : 0;
    }
    const Lists<std::uint32_t> by_node = communities_by_node(cover, node_count);
    for (NodeId node = 0; node < node_count; ++node) {
      if (result.memberships[node].empty() || resample.graph().degree(node) == 0) continue;
      ++placed[node];
      result.node_stability[node] +=
          std::ranges::binary_search(by_node[node], best->match[result.memberships[node].front().community])
              ? 1
              : 0;
    }
  }
  for (float& returns : result.community_stability) returns /= static_cast<float>(options.stability);
  for (NodeId node = 0; node < node_count; ++node)
    result.node_stability[node] /= std::max(placed[node], 1.0F);
}

}  // namespace mdmc::solvers
