// The search for the partition with the most evidence, which also settles K. Single nodes gather into
// fragments, fragments merge a few at a time while nodes go on moving, and then splits and further merges are
// tried. Where that finds next to nothing, a second search divides the graph from the top. It knows the model
// only through the objective.
#pragma once

#include <cmath>

#include "core/solvers/auto/partition/partition.hpp"
#include "core/solvers/auto/run.hpp"

namespace mdmc::solvers {

struct JudgedPartition {
  Partition partition;
  double evidence = 0;
  double agreement = 1;  ///< with the other searches, if there were any

  /// Whether the network has more structure than a random one with its degrees.
  bool structured() const {
    return partition.count() > 1 && partition.objective().assortative() && evidence > 0;
  }
  bool weak() const { return partition.is_weak(evidence); }
};

/// Whether a gain counts, beside so much evidence.
inline bool is_much(double gain, double evidence) {
  return gain > tuning::kSettledShare * std::abs(evidence) + tuning::kClearNats;
}

/// One search from single nodes.
JudgedPartition search_partition(const Network& network, Run& run, Random random,
                                 TermTable terms = default_terms());

/// The same from any fragments, whose nodes may be held.
JudgedPartition search_partition(Partition fragments, Run& run, Random random);
/// Moves nodes, and splits and merges, from a partition that is good already.
JudgedPartition settled(const Network& network, Labels labels, Run& run, Random& random);

/// Merges or splits until there are so many communities.
JudgedPartition with_count(Partition partition, std::size_t count, Run& run, Random random);

JudgedPartition judged(Partition partition, Run& run);

/// Each node takes its best community, in at most so many sweeps.
void move_greedily(Partition& partition, int sweeps, Run& run);

}  // namespace mdmc::solvers
