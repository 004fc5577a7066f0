#include "core/solvers/auto/partition/restarts.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <optional>

#include "core/solvers/link/markov_steps.hpp"
#include "core/support/moments.hpp"

namespace mdmc::solvers {
namespace {

// The main communities after a short run of the paper's collapsed sampler, which is dense in their number.
Labels mdmc_labels(const Network& network, std::size_t communities, Run& run, Random& random) {
  constexpr std::size_t kShort = tuning::kStartingSize;
  std::vector<Link> links;
  for_each_link(network, [&](NodeId node, const Neighbour& other) {
    links.push_back({node, other.node, other.weight});
  });
  const Options options{.solver = Solver::kCgs,
                        .communities = std::min(communities, kShort * kShort),
                        .seed = random.bits(),
                        .steps = kShort,
                        .samples = kShort,
                        .burn_in = kShort};
  const Result result = solve_mdmc<cgs_fit>(Graph(network.size(), std::move(links)), options,
                                            {.should_stop = run.hooks.should_stop});
  run.count(result.link_updates);
  Labels labels;
  for (const std::vector<Membership>& own : result.memberships) labels.push_back(own.front().community);
  return labels;
}

Labels starting_labels(const Network& network, Run& run, Random& random) {
  if (run.options.start == Start::kSingletons) return singletons(network.size());
  const std::size_t communities =
      std::min(network.size(), std::max(tuning::kStartingSize, network.size() / tuning::kStartingSize));
  if (run.options.start == Start::kMdmc) return mdmc_labels(network, communities, run, random);
  Labels labels(network.size());
  for (std::uint32_t& label : labels) label = random.below(communities);
  return labels;
}

// Hubert and Arabie's (1985): 1 for equal partitions, and 0 for unrelated ones.
double adjusted_rand_index(const Partition& one, const Partition& other) {
  const auto pairs = [](double count) { return count * (count - 1) / 2; };
  const auto pairs_inside = [&](const Partition& partition) {
    return sum_over<double>(partition.count(),
                            [&](std::size_t at) { return pairs(partition.blocks()[at].size); });
  };
  const Lists<NodeId> members = one.members();
  SparseSums<std::uint32_t> shared(other.count());
  double in_both = 0;
  for (std::size_t community = 0; community < members.size(); ++community) {
    for (const NodeId node : members[community]) shared.add(other.labels()[node], 1);
    for (const std::uint32_t key : shared.keys()) in_both += pairs(shared[key]);
    shared.clear();
  }
  const double by_chance =
      pairs_inside(one) * pairs_inside(other) / pairs(static_cast<double>(one.labels().size()));
  const double most = (pairs_inside(one) + pairs_inside(other)) / 2;
  return most > by_chance ? (in_both - by_chance) / (most - by_chance) : 1;
}

}  // namespace

JudgedPartition best_partition(const Network& network, Run& run, Random& random) {
  require_enough_nodes(network, run.options.communities);
  const auto by_effort = static_cast<std::size_t>(network.effort());
  std::vector<std::optional<JudgedPartition>> found(run.options.restarts > 0 ? run.options.restarts
                                                                             : by_effort);
  const std::uint64_t seed = random.bits();
  tbb::parallel_for(std::size_t{0}, found.size(), [&](std::size_t restart) {
    Random own(derive_seed(seed, restart));
    Labels labels = starting_labels(network, run, own);
    found[restart] = search_partition({network, std::move(labels)}, run.options.communities, run, own);
  });
  JudgedPartition& best =
      **std::ranges::max_element(found, {}, [](const auto& own) { return own->evidence; });
  Moments agreement;
  for (const auto& other : found) {
    if (&*other != &best) agreement.add(adjusted_rand_index(best.partition, other->partition));
  }
  if (found.size() > 1) best.agreement = agreement.mean();
  return std::move(best);
}

}  // namespace mdmc::solvers
