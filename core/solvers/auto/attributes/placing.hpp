// Each node's probabilities, given a partition that the attributes have helped to find.
#pragma once

#include <vector>

#include "core/solvers/auto/memberships.hpp"
#include "core/solvers/auto/partition/partition.hpp"

namespace mdmc::solvers {

/// The probabilities of each node's community and of its runner-up, under the whole objective. Its further
/// memberships are those `by_links`.
Memberships with_own_probabilities(const Partition& partition, const Memberships& by_links);

/// The graph's nodes that have attributes and no links.
std::vector<NodeId> unlinked_with_attributes(const Network& network);

/// The likeliest community and the runner-up of each of the `unlinked` nodes. `labels` are those of the
/// network's nodes.
Memberships placed_by_attributes(const Network& network, const Features& features, const Labels& labels,
                                 std::span<const NodeId> unlinked);

}  // namespace mdmc::solvers
