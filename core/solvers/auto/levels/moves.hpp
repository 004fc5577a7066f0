// The moves of single vertices between groups, which are the first half of Louvain's method. Each goes on
// until no move gains, and leaves the labels numbered from 0 in the order of their first use.
// `scaled_resolution` is the resolution over the network's volume.
#pragma once

#include <span>

#include "core/solvers/auto/network.hpp"

namespace mdmc::solvers {

/// On all threads while many vertices are due.
void move_vertices(const Lists<Neighbour>& neighbours, std::span<const float> mass, double scaled_resolution,
                   Labels& labels);

/// On all threads.
void move_nodes(const Network& network, std::span<const float> mass, double scaled_resolution,
                Labels& labels);

}  // namespace mdmc::solvers
