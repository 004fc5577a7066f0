// The prior on which communities a node holds together. Where communities lie side by side, a member of one
// is likely to be in its neighbours and in no others. A set is drawn by choosing one community k, and then
// each other one, l, in proportion to its size times the affinity R_kl. Against independent draws, that is
// the factor
//
//   mean over k in the set of  w_k Π_{l ≠ k} R_kl,    R_kl = (O_kl (1 − p_k) / p_l + κ) / (Σ_l O_kl + κ).
//
// O_kl sums 1 / |set| over the other nodes in both, p_l is l's share of the memberships, and w_k is the mean
// of 1 / |set| in k over that in all communities.
#pragma once

#include <cmath>

#include "core/solvers/auto/cover/joint/node_set.hpp"
#include "core/solvers/auto/network.hpp"

namespace mdmc::solvers {

class PairPrior {
 public:
  /// Under this prior communities are independent.
  PairPrior() = default;
  /// Counts the pairs, and fits κ to how well the other nodes predict each node's set. Unless they clearly
  /// do, the communities stay independent.
  PairPrior(std::span<const NodeState> nodes, std::size_t communities);

  bool active() const { return concentration_ > 0; }
  /// The factor's logarithm if the node had this set.
  float log_factor(NodeId node, const NodeSet& set) const {
    return log_factor(set, [&](std::uint32_t from, std::uint32_t to) { return affinity(node, from, to); });
  }
  /// The same, for a caller that keeps the affinities.
  template <class Affinity>
  float log_factor(const NodeSet& set, const Affinity& affinity_of) const {
    if (!active() || set.empty()) return 0;
    double sum = 0;
    for (const std::uint32_t first : set) {
      double product = counted_as_[first] == kNoLabel ? 1 : totals_[counted_as_[first]].first_weight;
      for (const std::uint32_t other : set) product *= other == first ? 1 : affinity_of(first, other);
      sum += product;
    }
    return static_cast<float>(std::log(sum / static_cast<double>(set.size())));
  }
  /// R, as the nodes other than this one show it.
  float affinity(NodeId node, std::uint32_t from, std::uint32_t to) const {
    return affinity_without(counted_[node], from, to);
  }
  /// A new community takes the affinities of the one that it has split from; without one, it has none.
  void add_community(std::uint32_t community, std::uint32_t parent);

 private:
  struct Totals {
    float share = 0;
    float together = 0;
    float first_weight = 1;
  };

  void count_pairs(std::span<const NodeState> nodes, std::size_t communities);
  void fit_concentration(std::span<const NodeState> nodes);
  float affinity_without(const NodeSet& counted, std::uint32_t from, std::uint32_t to) const;
  float together(std::uint32_t from, std::uint32_t to) const;

  std::vector<NodeSet> counted_;
  Labels counted_as_;          ///< by community
  Lists<Neighbour> together_;  ///< the communities l with their O_kl, ascending
  std::vector<Totals> totals_;
  float concentration_ = 0;  ///< κ
};

}  // namespace mdmc::solvers
