#include "generators/nested.hpp"

#include <algorithm>
#include <numeric>

#include "generators/blocks.hpp"
#include "mdmc/error.hpp"

namespace mdmc::generators {
namespace {

Cover groups_of(const Cover& communities, std::size_t count) {
  Cover groups(std::min(count, communities.size()));
  for (std::size_t at = 0; at < communities.size(); ++at)
    groups[at % count].insert(groups[at % count].end(), communities[at].begin(), communities[at].end());
  for (Community& members : groups) {
    std::sort(members.begin(), members.end());
    members.erase(std::unique(members.begin(), members.end()), members.end());
  }
  return groups;
}

void close_triangles(const Graph& graph, double count, Random& random, std::vector<Link>& links) {
  for (auto left = static_cast<std::size_t>(count); left > 0; --left) {
    const auto around = graph.neighbours(random.below(graph.node_count()));
    if (around.empty()) continue;
    const NodeId one = around[random.below(around.size())];
    const NodeId other = around[random.below(around.size())];
    if (one != other) links.push_back({std::min(one, other), std::max(one, other)});
  }
}

void require_nested(bool holds, const char* violation) {
  if (!holds) throw InputError(std::string("impossible nested settings: ") + violation);
}

}  // namespace

void check(const NestedSettings& s) {
  const double communities = static_cast<double>(s.groups) * s.children;
  require_nested(s.avg_degree > 0 && s.avg_degree < s.nodes, "avg_degree must be positive and below nodes");
  require_nested(communities >= 2 && 2 * communities <= s.nodes,
                 "groups × children must lie between 2 and half of nodes");
  require_nested(s.mu >= 0 && s.mu_group >= 0 && s.mu + s.mu_group <= 1,
                 "mu + mu_group must lie between 0 and 1");
  require_nested(s.triangles >= 0 && s.triangles < 1, "triangles must be at least 0 and below 1");
  require_nested(s.size_spread >= 1, "size_spread must be at least 1");
}

Benchmark generate_nested(const NestedSettings& settings, std::uint64_t seed) {
  check(settings);
  Random random(seed);
  Cover communities = draw_cover(
      {settings.nodes, settings.groups * settings.children, settings.size_spread, settings.overlap_fraction},
      random);
  Cover groups = groups_of(communities, settings.groups);
  Cover everyone{Community(settings.nodes)};
  std::iota(everyone.front().begin(), everyone.front().end(), 0U);

  const double link_count = settings.avg_degree * settings.nodes / 2;
  const std::vector<double> alike(settings.nodes, 1);
  std::vector<Link> links;
  const auto scatter_over = [&](const Cover& cover, double share) {
    double memberships = 0;
    for (const Community& members : cover) memberships += static_cast<double>(members.size());
    const double per_membership = share * (1 - settings.triangles) * link_count / memberships;
    for (const Community& members : cover)
      scatter_links(members, per_membership * static_cast<double>(members.size()), alike, random, links);
  };
  scatter_over(communities, 1 - settings.mu - settings.mu_group);
  scatter_over(groups, settings.mu_group);
  scatter_over(everyone, settings.mu);
  close_triangles(simple_graph(settings.nodes, links), settings.triangles * link_count, random, links);
  return {simple_graph(settings.nodes, std::move(links)), std::move(communities), std::move(groups)};
}

}  // namespace mdmc::generators
