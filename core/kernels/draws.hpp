// The Gibbs sampler's kernel, which draws links' communities (z), at a cost of K a link.
#pragma once

#include <cstdint>
#include <span>

#include "core/kernels/links.hpp"
#include "core/kernels/table.hpp"
#include "core/kernels/variates.hpp"

namespace mdmc::kernels {

/// Draws the communities of the links from `first` on, independently, with z_d ∝ factors[i][k] factors[j][k]
/// mixtures[d][k]. `mixtures`, if given, has a row for each of `communities`.
void draw_communities(const Links& links, std::size_t first, const Table& factors, const Table* mixtures,
                      RandomLanes& random, std::span<std::uint32_t> communities);

}  // namespace mdmc::kernels
