// Moves of whole communities, judged by the objective. Each takes time linear in the links.
#pragma once

#include <cstddef>

#include "core/solvers/auto/partition/partition.hpp"

namespace mdmc::solvers {

/// How many moves of a round to make, the best first.
struct Quota {
  std::size_t least = 0;  ///< made even if they lose
  std::size_t most = ~std::size_t{0};

  bool wants(double gain, std::size_t made) const { return made < most && (gain > 0 || made < least); }
};

enum class Partners { kLinked, kAny };

/// Pairs communities with their best partners and merges the pairs. Returns the number of merges.
std::size_t merge_communities(Partition& partition, Quota quota, Partners partners = Partners::kLinked);

/// The same for the communities whose first members are `open`, or for all if that is empty. It leaves open
/// the members of those that have merged, or came near to it.
std::size_t merge_open_communities(Partition& partition, Quota quota, std::vector<std::uint8_t>& open);

/// Often the cut with the least loss takes off one node. `kEven` ranks cuts that lose by their loss over
/// the smaller side's volume, which puts those between two fused communities first.
enum class Cuts { kBest, kEven };

/// Cuts communities in two along the slowest mode of a random walk inside them. Returns the number of cuts.
std::size_t split_communities(Partition& partition, Quota quota, Random& random, Cuts cuts = Cuts::kBest);

/// The same, but among very many communities it stops where the larger ones have gained next to nothing.
std::size_t split_largest_first(Partition& partition, Random& random);

/// Divides each community by `strongest_signals`, whatever that gains, unless it has no more nodes than
/// signals.
void divide_communities(Partition& partition, Random& random);

// The parts of merges and splits, for a search that picks among the moves itself.

struct JudgedMerge {
  double gain = -INFINITY;
  Merge merge;  ///< with the community itself, if it has no link to another
};

using MayMerge = std::function<bool(std::uint32_t, std::uint32_t)>;

/// Each community with its best linked partner, or with its best cut; the highest gain first.
std::vector<JudgedMerge> ranked_merges(const Partition& partition, const Values& values,
                                       std::span<const std::uint8_t> open = {},
                                       const MayMerge& may_merge = {});
std::vector<Split> ranked_splits(const Partition& partition, Random& random, Cuts cuts = Cuts::kBest);

/// The first of the ranked merges, so that none of the `count` communities is in two.
std::vector<Merge> disjoint_merges(std::span<const JudgedMerge> merges, std::size_t count, Quota quota);
std::size_t make_splits(Partition& partition, std::span<const Split> splits, Quota quota);

}  // namespace mdmc::solvers
