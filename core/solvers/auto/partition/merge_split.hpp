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

/// Merges communities with their best partners. Returns the number of merges.
std::size_t merge_communities(Partition& partition, Quota quota, Partners partners = Partners::kLinked);

/// Makes the merges that gain, for the communities whose first members are `open`, or for all if that is
/// empty. It leaves open the members of those that have merged, or came near to it.
void merge_open_communities(Partition& partition, std::vector<std::uint8_t>& open);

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

/// The first of the ranked merges that can be made at once. In each, the smaller community joins the larger.
/// As in Louvain's method, several may join one, which then stays where it is, and keeps within `most_nodes`.
std::vector<Merge> compatible_merges(const Partition& partition, std::span<const JudgedMerge> merges,
                                     Quota quota, std::size_t most_nodes = ~std::size_t{0});
std::size_t make_splits(Partition& partition, std::span<const Split> splits, Quota quota);

}  // namespace mdmc::solvers
