// The collapsed sampler's kernel, which draws links' communities (z) with p and π integrated out.
#pragma once

#include <cstdint>
#include <vector>

#include "core/kernels/links.hpp"
#include "core/kernels/table.hpp"
#include "core/kernels/variates.hpp"

namespace mdmc::kernels {

struct CollapsedChain {
  std::vector<std::uint32_t> communities;  ///< z, for each link
  Table mass;                              ///< α(n|k) + x_nk
  std::vector<double> totals;              ///< t_k: the column sums of `mass`
  /// Stands in for η_k / (t_k (t_k + 1)) in proposals. Any positive values give an exact sampler, provided
  /// that they do not depend on the chain's present state.
  Floats proposal;
  std::vector<double> proposal_over_eta;
  float least_mass = 0;  ///< the prior's floor, which rounding would lose when a link leaves
};

/// One sweep over `batches` of node-disjoint links, at a cost of K a link. Each draw uses the stand-in
/// factor, so the draws of a batch do not wait for each other; a Metropolis–Hastings test against the true
/// totals corrects for it.
void collapsed_sweep(const Links& batches, CollapsedChain& chain, RandomLanes& random);

}  // namespace mdmc::kernels
