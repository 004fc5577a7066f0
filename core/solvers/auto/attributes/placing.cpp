#include "core/solvers/auto/attributes/placing.hpp"

#include <tbb/enumerable_thread_specific.h>

#include <algorithm>
#include <array>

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

AttributeSums sums_over(const Network& network, const Labels& labels, std::size_t count) {
  AttributeSums sums(*network.features, count);
  for (NodeId node = 0; node < network.size(); ++node) sums.add(network.original[node], labels[node], 1);
  sums.fit_concentrations();
  return sums;
}

std::vector<NodeId> unlinked_with_attributes(const Network& network) {
  std::vector<bool> linked(network.features->of_node.size());
  for (const NodeId node : network.original) linked[node] = true;
  return indices_where(linked.size(), [&](std::size_t node) {
    return !linked[node] && !network.features->of_node[node].empty();
  });
}

Memberships placed_by_attributes(const Network& network, const Labels& labels,
                                 std::span<const NodeId> unlinked) {
  const Labels communities = singletons(count_of(labels));
  const AttributeSums sums = sums_over(network, labels, communities.size());
  std::vector<float> log_sizes(communities.size(), kTiny);
  for (NodeId node = 0; node < network.size(); ++node) ++log_sizes[labels[node]];
  for (float& size : log_sizes) size = std::log(size);
  return Memberships::filled(unlinked.size(), [&](std::size_t at, Memberships& memberships) {
    std::vector<float> gains = log_sizes;
    sums.add_gains(unlinked[at], communities, false, gains.data());
    push_two(communities, gains, static_cast<std::size_t>(std::ranges::max_element(gains) - gains.begin()),
             memberships);
  });
}

}  // namespace

Memberships with_own_probabilities(const Partition& partition, const Memberships& by_links) {
  tbb::enumerable_thread_specific<Candidates> spaces(partition.count());
  tbb::enumerable_thread_specific<Offers> rooms;
  return Memberships::filled(by_links.size(), [&](NodeId node, Memberships& memberships) {
    Candidates& candidates = spaces.local();
    add_links_home_first(partition.network().neighbours[node], partition.labels(), partition.labels()[node],
                         candidates);
    const NodeOffers offered =
        partition.objective().judged(partition.clustering(), node, candidates, rooms.local());
    push_two(offered.communities, offered.gains, 0, memberships);
    for (const PackedMembership& further : by_links[node].subspan(1)) {
      if (further.instead == 0) memberships.push(further);
    }
  });
}

bool overlaps_explain_attributes(const Memberships& cover, const Partition& best) {
  const Network& network = best.network();
  Labels labels;
  std::size_t count = 0;
  for (NodeId node = 0; node < cover.size(); ++node) labels.push_back(cover[node].front().community);
  for (const PackedMembership& membership : cover.items())
    count = std::max<std::size_t>(count, membership.community + 1U);
  const AttributeSums of_main = sums_over(network, labels, count);
  double overlapping = 0;
  for (NodeId node = 0; node < cover.size(); ++node) {
    Labels held;
    for (const PackedMembership& membership : cover[node]) {
      if (is_likely(membership, cover[node])) held.push_back(membership.community);
    }
    if (held.size() == 1) continue;
    ++overlapping;
    std::vector<float> gains(held.size());
    of_main.add_gains(network.original[node], held, true, gains.data());
    labels[node] = held[std::ranges::max_element(gains) - gains.begin()];
  }
  return overlapping > tuning::kClearOverlap * static_cast<double>(cover.size()) &&
         sums_over(network, labels, count).log_marginal() >
             tuning::kAttributesExplained * sums_over(network, best.labels(), best.count()).log_marginal();
}

void add_unlinked_nodes(SolvedPart& part, const Network& network) {
  const std::vector<NodeId> unlinked = unlinked_with_attributes(network);
  if (unlinked.empty()) return;
  for (PartLevel& level : part.levels) {
    Labels main;
    for (NodeId node = 0; node < network.size(); ++node)
      main.push_back(level.memberships[node].front().community);
    level.memberships.append(std::array{placed_by_attributes(network, main, unlinked)});
  }
  part.nodes.insert(part.nodes.end(), unlinked.begin(), unlinked.end());
  if (!part.outliers.empty()) part.outliers.resize(part.nodes.size());
}

}  // namespace mdmc::solvers
