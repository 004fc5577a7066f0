// Memberships given a partition, for graphs whose links are far from independent.
//
// Take a node of community k with a links inside k and b links to another community l. Given a + b, the count
// b is beta-binomial. If the node belongs to k alone, its mean share is the one that k's other members send
// to l, so links to a neighbouring community are expected. If it belongs to both, the mean share is one half.
// The concentration, which says how much nodes differ, and the rate of second memberships are fitted by
// maximum likelihood.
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

/// Fitting and applying it each take time linear in the links.
class PairModel {
 public:
  PairModel(const Partition& partition, Run& run);

  const PairFit& fit() const { return fit_; }
  /// Each node keeps its community, and joins each other one to which it more likely than not belongs as
  /// well. Without `home_probabilities`, which take half the time, the first has a probability of 1.
  Memberships memberships(bool home_probabilities = true) const;

 private:
  const Partition& partition_;
  Lists<NodeId> members_;
  PairFit fit_;
};

}  // namespace mdmc::solvers
