// How much nodes differ in the share of their links that leave their community.
//
// Take a node of community k with a links inside k and b links to another community l. Given a + b, the count
// b is beta-binomial. If the node belongs to k alone, its mean share is the one that k's other members send
// to l. If it belongs to both, the mean share is one half. The concentration and the rate of second
// memberships are fitted by maximum likelihood.
#pragma once

#include "core/solvers/auto/memberships.hpp"
#include "core/solvers/auto/partition/partition.hpp"
#include "core/solvers/auto/run.hpp"

namespace mdmc::solvers {

struct PairFit {
  double concentration = 0;   ///< κ; the larger, the nearer the counts are to binomial
  double overlap = 0;         ///< π: the further memberships that a node is expected to have
  bool nodes_differ = false;  ///< the counts are clearly more spread out than binomial ones
};

/// To a sample of the nodes that are no `outliers`, in time linear in the links.
PairFit fit_pairs(const Partition& partition, std::span<const float> outliers, Run& run);

}  // namespace mdmc::solvers
