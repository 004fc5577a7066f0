// Brings each community to the least size, by the search's own moves: it merges with a neighbour, or takes
// nodes from its neighbours. The moves that lose the least evidence for each missing node come first. None
// parts a fixed group, unites two, passes the largest size or cuts a community in two.
#pragma once

#include "core/solvers/auto/partition/constraints.hpp"
#include "core/solvers/auto/run.hpp"

namespace mdmc::solvers {

/// A community stays too small if no move is left to it.
Labels with_least_size(const Network& network, Labels labels, const Constraints& limits, Run& run);

}  // namespace mdmc::solvers
