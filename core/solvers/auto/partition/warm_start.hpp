// A search that changes an earlier partition only where the links clearly ask for it. That partition may be a
// coarser or finer level than the one with the most evidence, and then stays so.
#pragma once

#include "core/solvers/auto/partition/search.hpp"
#include "mdmc/data.hpp"

namespace mdmc::solvers {

/// A node with several communities takes the one that it has most links to. New nodes follow their
/// neighbours.
Labels labels_from(const WarmStart& start, const Network& network, std::size_t node_count);

/// Returns whether the partition is at the level that the evidence would choose.
bool update_partition(Partition& partition, Run& run, Random& random);

}  // namespace mdmc::solvers
