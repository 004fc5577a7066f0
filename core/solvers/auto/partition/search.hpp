// The search for the partition with the most evidence, which also settles K. Single nodes gather into
// fragments, fragments merge a few at a time while nodes go on moving, and then splits and further merges are
// tried. Where that finds next to nothing, a second search divides the graph from the top. It knows the model
// only through the objective.
#pragma once

#include "core/solvers/auto/partition/partition.hpp"
#include "core/solvers/auto/run.hpp"

namespace mdmc::solvers {

struct JudgedPartition {
  Partition partition;
  double evidence = 0;
  std::size_t supported_count = 0;  ///< of the communities before a given count was enforced
  double agreement = 1;             ///< with the other searches, if there were any

  /// Whether the network has more structure than a random one with its degrees.
  bool structured() const {
    return partition.count() > 1 && partition.objective().assortative() && evidence > 0;
  }
};

/// One search from a `start` with too many communities, for `count` communities or, if that is 0, for any
/// number.
JudgedPartition search_partition(Partition start, std::size_t count, Run& run, Random random);

/// For a partition whose network's counts have changed a little.
void settle_again(JudgedPartition& found, Run& run, Random& random);

void require_enough_nodes(const Network& network, std::size_t count);

/// Merges or splits until there are as many communities as the options ask for.
Partition with_count(Partition partition, Run& run, Random& random);

struct Improvement {
  Labels labels;
  bool regrouped = false;  ///< whether any split or merge was kept
};

/// Splits and merges the communities of a partition that is good already.
Improvement improve_partition(Partition partition, std::size_t count, Run& run, Random random);

}  // namespace mdmc::solvers
