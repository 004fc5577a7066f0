// Kernels of the samplers: each draws links' communities (z), at a cost of K a link.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "core/kernels/links.hpp"
#include "core/kernels/table.hpp"
#include "core/kernels/variates.hpp"

namespace mdmc::kernels {

/// Draws the communities of the links from `first` on, independently, with z_d ∝ factors[i][k] factors[j][k]
/// mixtures[d][k]. `mixtures`, if given, has a row for each of `communities`.
void draw_communities(const Links& links, std::size_t first, const Table& factors, const Table* mixtures,
                      RandomLanes& random, std::span<std::uint32_t> communities);

/// The collapsed sampler's state.
struct CollapsedChain {
  std::vector<std::uint32_t> communities;  ///< z, for each link
  Table mass;                              ///< α(n|k) + x_nk
  std::vector<double> totals;              ///< t_k: the column sums of `mass`
  /// Stands in for η_k / (t_k (t_k + 1)) in proposals. Any positive values give an exact sampler, provided
  /// that they do not depend on the chain's present state.
  Floats proposal;
  std::vector<double> proposal_over_eta;
  float least_mass = 0;  ///< the prior's floor, which rounding may lose from `mass`
};

/// One sweep over `batches` of node-disjoint links. Each draw uses the stand-in factor, so the draws of a
/// batch do not wait for each other; a Metropolis–Hastings test against the true totals corrects for it.
void collapsed_sweep(const Links& batches, CollapsedChain& chain, RandomLanes& random);

}  // namespace mdmc::kernels
