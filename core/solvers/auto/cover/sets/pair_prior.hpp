// The prior on which communities a node holds together. In a benchmark they may be drawn independently, but
// where communities lie side by side, a member of one is likely to be in its neighbours and in no others.
//
// A set is drawn by choosing one community k, and then each other one, l, in proportion to its size times the
// affinity R_kl. This class gives the factor by which that differs from independent draws:
//
//   mean over k in the set of  w_k Π_{l ≠ k} R_kl,    R_kl = (O_kl (1 − p_k) / p_l + κ) / (Σ_l O_kl + κ).
//
// O_kl sums 1 / |set| over the nodes in both, p_l is l's share of the memberships, and w_k is the mean of
// 1 / |set| in k over that in all communities.
#pragma once

#include <span>
#include <vector>

#include "core/solvers/auto/cover/sets/node_sets.hpp"
#include "core/solvers/auto/network.hpp"

namespace mdmc::solvers {

class PairPrior {
 public:
  /// Under this prior communities are independent, and the factor is 1.
  PairPrior() = default;
  /// Counts the pairs, and fits κ to how well the other nodes predict each node's set. Unless they clearly
  /// do, the prior is not `active`.
  PairPrior(const NodeSets& sets, std::size_t communities);
  /// With a given κ.
  PairPrior(const NodeSets& sets, std::size_t communities, float concentration);

  bool active() const { return concentration_ > 0; }
  /// The communities l with their O_kl, ascending.
  std::span<const Neighbour> partners(std::uint32_t k) const { return together_[k]; }
  /// w_k
  float first_weight(std::uint32_t k) const { return totals_[k].first_weight; }
  /// R_kl, for O_kl = `together`, if a node that adds `own` to Σ_l O_kl is left out.
  float affinity(std::uint32_t k, std::uint32_t l, float together, float own) const {
    return (together * (1 - totals_[k].share) * totals_[l].per_share + concentration_) /
           (std::max(totals_[k].together - own, 0.0F) + concentration_);
  }
  /// The factor's logarithm for the set of one of the counted nodes, which is left out.
  double log_factor(std::span<const std::uint32_t> set) const;

 private:
  struct Totals {
    float share = 0;
    float per_share = 0;
    float together = 0;
    float first_weight = 1;
  };

  Lists<Neighbour> together_;
  std::vector<Totals> totals_;
  float concentration_ = 0;  ///< κ
};

}  // namespace mdmc::solvers
