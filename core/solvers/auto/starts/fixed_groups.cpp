#include "core/solvers/auto/starts/fixed_groups.hpp"

#include <tbb/enumerable_thread_specific.h>

#include <array>
#include <map>

#include "core/solvers/auto/passes/connected.hpp"

namespace mdmc::solvers {
namespace {

/// How often walks from a group's nodes visit a node, for its degree. A node keeps the few highest.
struct Reach {
  std::uint32_t group = kNoLabel;
  double visits = 0;
};
using Reaches = std::array<Reach, 4>;

// Personalised PageRank inside the communities, by Jacobi's method.
std::vector<Reaches> walk_from_groups(const Network& network, const Labels& communities, const Labels& groups,
                                      std::size_t count) {
  constexpr int kSteps = 20;
  constexpr double kGoOn = 0.9;
  std::vector<Reaches> now(network.size());
  std::vector<Reaches> next(network.size());
  tbb::enumerable_thread_specific<SparseSums<double>> spaces(count);
  for (int step = 0; step < kSteps; ++step) {
    for_indices(now.size(), [&](NodeId node) {
      SparseSums<double>& sums = spaces.local();
      if (groups[node] != kNoLabel) sums.add(groups[node], 1);
      for (const auto [other, weight] : network.neighbours[node]) {
        if (communities[other] != communities[node]) continue;
        for (const auto& [group, visits] : now[other]) {
          if (visits > 0) sums.add(group, kGoOn * weight * visits);
        }
      }
      next[node] = {};
      sums.drain([&](std::uint32_t group, double sum) {
        Reach& least = *std::ranges::min_element(next[node], {}, &Reach::visits);
        if (const double visits = sum / (network.degree[node] + 1); visits > least.visits)
          least = {group, visits};
      });
    });
    now.swap(next);
  }
  return now;
}

// The fixed nodes that claim their community. Those that are sparse there, beside the community that has the
// most of their group, have merely been misplaced.
Labels claims_of(const Labels& labels, const Constraints& limits) {
  std::vector<double> sizes(count_of(labels));
  std::map<std::pair<std::uint32_t, std::uint32_t>, double> fixed_in;  // by group and community
  for (const std::uint32_t label : labels) ++sizes[label];
  for (const NodeId node : limits.fixed) ++fixed_in[{limits.group[node], labels[node]}];
  std::map<std::uint32_t, std::pair<double, double>>
      most;  // by group: its nodes there, and the community's size
  for (const auto& [place, count] : fixed_in)
    most[place.first] = std::max(most[place.first], {count, sizes[place.second]});
  Labels claims = limits.group;
  for (const NodeId node : limits.fixed) {
    const auto [count, size] = most[claims[node]];
    if (fixed_in[{claims[node], labels[node]}] <
        tuning::kLeastClaim * count * std::min(sizes[labels[node]] / size, 1.0))
      claims[node] = kNoLabel;
  }
  return claims;
}

Partition with_groups_held(const Network& network, Labels labels, const Constraints& limits) {
  Partition partition(network, compacted(std::move(labels)));
  for (const NodeId node : limits.fixed) partition.hold(node, INFINITY);
  return partition;
}

// Attributes can hold a community together where no link does.
Labels connected_labels(const Partition& partition, const Constraints& limits) {
  const Network& network = partition.network();
  return network.features != nullptr ? partition.labels()
                                     : without_strays(network.neighbours, partition.labels(), limits.fixed);
}

}  // namespace

Labels around_groups(const Network& network, const Labels& labels, const Constraints& limits, Run& run) {
  const Labels claims = claims_of(labels, limits);
  // For the nodes that no walk reaches.
  Labels heir = singletons(count_of(labels));
  for (std::uint32_t& label : heir) label += limits.group_count;
  for (const NodeId node : limits.fixed) {
    if (claims[node] != kNoLabel) heir[labels[node]] = claims[node];
  }
  const std::vector<Reaches> reaches = walk_from_groups(network, labels, claims, limits.group_count);
  Labels around = limits.group;
  for (NodeId node = 0; node < labels.size(); ++node) {
    if (around[node] == kNoLabel) around[node] = std::ranges::max(reaches[node], {}, &Reach::visits).group;
    if (around[node] == kNoLabel) around[node] = heir[labels[node]];
  }
  if (compacted(around) == compacted(labels)) return compacted(labels);
  Partition partition = with_groups_held(network, std::move(around), limits);
  move_greedily(partition, tuning::kFewSweeps, run);
  return connected_labels(partition, limits);
}

Labels grown_from_groups(const Network& network, const Labels& rival, const Constraints& limits, Run& run,
                         Random& random) {
  Labels alone = limits.group;
  for (NodeId node = 0; node < alone.size(); ++node) {
    if (!limits.is_fixed(node)) alone[node] = limits.group_count + node;
  }
  const JudgedPartition grown =
      search_partition(with_groups_held(network, std::move(alone), limits), run, Random(random.bits()));
  return grown.evidence > judged({network, rival}, run).evidence ? connected_labels(grown.partition, limits)
                                                                 : rival;
}

}  // namespace mdmc::solvers
