#include <algorithm>
#include <cmath>

#include "core/graph/label_order.hpp"
#include "core/solvers/auto/partition/merge_split.hpp"
#include "core/solvers/auto/partition/walk_start.hpp"
#include "core/solvers/auto/passes/members.hpp"
#include "core/solvers/auto/passes/slow_mode.hpp"

namespace mdmc::solvers {
namespace {

constexpr std::size_t kCutsJudged = 16;

// The `order` of the places is divided into stretches, and each offers its cut of least conductance.
std::vector<Cut> promising_cuts(const Partition& partition, std::span<const NodeId> members,
                                const Lists<Neighbour>& inside, std::span<const NodeId> order) {
  const Block& whole = partition.blocks()[partition.labels()[members.front()]];
  const std::size_t stretch = 1 + members.size() / kCutsJudged;
  std::vector<Cut> cuts;
  std::vector<bool> is_left(members.size());
  Cut cut{.right = whole};
  double least_conductance = 0;
  for (std::size_t at = 0; at + 1 < order.size(); ++at) {
    const NodeId place = order[at];
    const Block node{.size = 1, .volume = partition.network().degree[members[place]]};
    is_left[place] = true;
    cut.left += node;
    cut.right -= node;
    for (const auto [other, weight] : inside[place]) {
      if (is_left[other]) {
        cut.left.links += weight;
      } else {
        cut.right.links -= weight;
      }
    }
    const double crossing = whole.links - cut.left.links - cut.right.links;
    const double conductance = crossing / positive(cut.left.volume * cut.right.volume);
    const bool opens_stretch = at % stretch == 0;
    if (opens_stretch) cuts.emplace_back();
    if (opens_stretch || conductance < least_conductance) {
      cuts.back() = cut;
      least_conductance = conductance;
    }
  }
  return cuts;
}

Split best_split(const Partition& partition, const Values& values, std::span<const NodeId> members,
                 const Lists<Neighbour>& inside, Cuts kind, Random random) {
  const std::vector<float> mode = slow_mode(
      inside, random,
      kind == Cuts::kEven ? tuning::kWalkSteps : partition.network().budget().walk_steps(members.size()));
  std::vector<NodeId> order = singletons(members.size());
  std::stable_sort(order.begin(), order.end(), [&](NodeId a, NodeId b) { return mode[a] < mode[b]; });
  // Fixed nodes stay, so they go to the end that most of them are near.
  const auto is_free = [&](NodeId place) { return !partition.is_fixed(members[place]); };
  const auto half = std::ssize(order) / 2;
  if (std::count_if(order.begin(), order.begin() + half, is_free) <
      std::count_if(order.end() - half, order.end(), is_free))
    std::ranges::reverse(order);
  const auto free =
      static_cast<double>(std::stable_partition(order.begin(), order.end(), is_free) - order.begin());
  std::vector<Cut> cuts = promising_cuts(partition, members, inside, order);
  std::erase_if(cuts, [&](const Cut& cut) { return cut.left.size > free; });
  for (NodeId& at : order) at = members[at];
  const std::vector<double> gains =
      partition.objective().split_gains(partition.clustering(), values, order, cuts);

  double best_gain = -INFINITY;
  Cut best;
  for (std::size_t at = 0; at < cuts.size(); ++at) {
    double gain = gains[at];
    if (gain < 0 && kind == Cuts::kEven) gain /= std::min(cuts[at].left.volume, cuts[at].right.volume);
    if (gain > best_gain) {
      best_gain = gain;
      best = cuts[at];
    }
  }
  order.resize(static_cast<std::size_t>(best.left.size));
  return {best_gain, std::move(order), best};
}

// Tries the largest communities first, so many `at_once`, and goes on while their splits gain much.
std::vector<Split> ranked_splits_in_turns(const Partition& partition, Random& random, Cuts cuts,
                                          std::size_t at_once) {
  const Lists<NodeId> members = partition.members();
  const Labels place = places_in(members.items());
  const std::uint64_t seed = random.bits();
  const Values values = partition.objective().values(partition.clustering());
  const std::vector<Block>& blocks = partition.blocks();
  Labels by_size = singletons(partition.count());
  std::ranges::stable_sort(by_size, std::greater(),
                           [&](std::uint32_t community) { return blocks[community].size; });
  std::vector<Split> splits(partition.count());
  for (std::span<const std::uint32_t> left = by_size; !left.empty();) {
    const std::span<const std::uint32_t> tried = left.first(std::min(left.size(), at_once));
    left = left.subspan(tried.size());
    const auto try_split = [&](std::size_t at) {
      const std::uint32_t community = tried[at];
      splits[community] =
          best_split(partition, values, members[community],
                     links_inside(partition.network(), members, place, community, community + 1), cuts,
                     Random(seed + community));
    };
    run_uneven_tasks(
        tried.size(), [&](std::size_t at) { return blocks[tried[at]].volume; }, try_split);
    double gain = 0;
    double links = 0;
    for (const std::uint32_t community : tried) {
      gain += std::max(splits[community].gain, 0.0);
      links += blocks[community].links;
    }
    if (gain < tuning::kSettledShare * links) break;
  }
  std::ranges::stable_sort(splits, std::greater(), &Split::gain);
  return splits;
}

}  // namespace

std::vector<Split> ranked_splits(const Partition& partition, Random& random, Cuts cuts) {
  return ranked_splits_in_turns(partition, random, cuts, partition.count());
}

std::size_t split_largest_first(Partition& partition, Random& random) {
  return make_splits(partition, ranked_splits_in_turns(partition, random, Cuts::kBest, tuning::kSampleSize),
                     {});
}

std::size_t split_communities(Partition& partition, Quota quota, Random& random, Cuts cuts) {
  return make_splits(partition, ranked_splits(partition, random, cuts), quota);
}

void divide_communities(Partition& partition, Random& random) {
  const Network& network = partition.network();
  const Lists<NodeId> members = partition.members();
  const Labels place = places_in(members.items());
  const std::uint64_t seed = random.bits();
  Labels labels(network.size());
  partition.for_communities([&](std::size_t community) {
    const std::span<const NodeId> own = members[community];
    std::vector<std::uint8_t> sides;
    for (const NodeId node : own) sides.push_back(network.two_mode && network.outward[node] > 0 ? 1 : 0);
    const Labels parts =
        own.size() <= tuning::kSignals
            ? Labels(own.size())
            : strongest_signals(links_inside(partition.network(), members, place, community, community + 1),
                                sides, Random(seed + community));
    for (std::size_t at = 0; at < own.size(); ++at)
      labels[own[at]] = static_cast<std::uint32_t>(members.start(community)) + parts[at];
  });
  partition = partition.relabelled(std::move(labels));
}

std::size_t make_splits(Partition& partition, std::span<const Split> splits, Quota quota) {
  std::size_t made = 0;
  while (made < splits.size() && !splits[made].leaving.empty() && quota.wants(splits[made].gain, made))
    ++made;
  if (made > 0) partition.split(splits.first(made));
  return made;
}

}  // namespace mdmc::solvers
