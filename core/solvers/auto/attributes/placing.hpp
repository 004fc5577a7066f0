// Each node's probabilities, given a partition that the attributes have helped to find.
#pragma once

#include <vector>

#include "core/solvers/auto/memberships.hpp"
#include "core/solvers/auto/partition/partition.hpp"
#include "core/solvers/auto/parts.hpp"

namespace mdmc::solvers {

/// The probabilities of each node's community and of its runner-up, under the whole objective. Its further
/// memberships are those `by_links`.
Memberships with_own_probabilities(const Partition& partition, const Memberships& by_links);

/// Whether a cover has many overlaps, and explains the attributes about as well as the partition `best`, on
/// whose network it is. A node's attributes count in the one of its communities that suits them best.
bool overlaps_explain_attributes(const Memberships& cover, const Partition& best);

/// Adds the graph's nodes that have attributes and no links to each level, in their likeliest community. The
/// part's nodes are those of the `network`, which has features.
void add_unlinked_nodes(SolvedPart& part, const Network& network);

}  // namespace mdmc::solvers
