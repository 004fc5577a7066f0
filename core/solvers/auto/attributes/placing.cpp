#include "core/solvers/auto/attributes/placing.hpp"

#include <tbb/enumerable_thread_specific.h>

#include <algorithm>

#include "core/solvers/auto/model/attribute_likelihood.hpp"

namespace mdmc::solvers {
namespace {

// Pushes the community at `main`, and the likeliest other one. Overwrites the gains.
void push_two(std::span<const std::uint32_t> communities, std::span<float> gains, std::size_t main,
              Memberships& memberships) {
  const float total = exponentiate(gains);
  memberships.push({communities[main], std::exchange(gains[main], -1) / total});
  const auto second = static_cast<std::size_t>(std::ranges::max_element(gains) - gains.begin());
  if (second != main) memberships.push({communities[second], std::min(gains[second] / total, 0.5F), true});
}

}  // namespace

Memberships with_own_probabilities(const Partition& partition, const Memberships& by_links) {
  tbb::enumerable_thread_specific<Candidates> spaces(partition.count());
  tbb::enumerable_thread_specific<std::vector<float>> rooms(partition.count() + kGainLanes);
  return Memberships::filled(by_links.size(), [&](NodeId node, Memberships& memberships) {
    Candidates& candidates = spaces.local();
    candidates.clear();
    add_links_home_first(partition.network().neighbours[node], partition.labels(), partition.labels()[node],
                         candidates);
    const std::span<float> gains =
        partition.objective().gains(partition.clustering(), node, candidates, rooms.local().data());
    push_two(candidates.keys(), gains, 0, memberships);
    for (const PackedMembership& further : by_links[node].subspan(1)) {
      if (!further.instead) memberships.push(further);
    }
  });
}

std::vector<NodeId> unlinked_with_attributes(const Network& network) {
  std::vector<bool> linked(network.features->of_node.size());
  for (const NodeId node : network.original) linked[node] = true;
  return indices_where(linked.size(), [&](std::size_t node) {
    return !linked[node] && !network.features->of_node[node].empty();
  });
}

Memberships placed_by_attributes(const Network& network, const Features& features, const Labels& labels,
                                 std::span<const NodeId> unlinked) {
  const Labels communities = singletons(count_of(labels));
  AttributeSums sums(features, communities.size());
  std::vector<float> log_sizes(communities.size(), kTiny);
  for (NodeId node = 0; node < network.size(); ++node) {
    sums.add(network.original[node], labels[node], 1);
    ++log_sizes[labels[node]];
  }
  for (float& size : log_sizes) size = std::log(size);
  sums.fit_concentrations();
  return Memberships::filled(unlinked.size(), [&](std::size_t at, Memberships& memberships) {
    std::vector<float> gains = log_sizes;
    sums.add_gains(unlinked[at], communities, false, gains.data());
    push_two(communities, gains, static_cast<std::size_t>(std::ranges::max_element(gains) - gains.begin()),
             memberships);
  });
}

}  // namespace mdmc::solvers
