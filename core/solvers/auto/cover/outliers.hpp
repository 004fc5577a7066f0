// Nodes whose links fit no community better than the background.
//
// A member spreads its links over the communities roughly as the other members of its own do. An outlier's
// fall on each community in proportion to its volume. The share of outliers is fitted, and is 0 unless they
// clearly gain.
#pragma once

#include <vector>

#include "core/solvers/auto/partition/partition.hpp"
#include "core/solvers/auto/run.hpp"

namespace mdmc::solvers {

/// Each node's probability of being an outlier, or nothing if the graph has none. Time is linear in the
/// links.
std::vector<float> outlier_probabilities(const Partition& partition, Run& run);

}  // namespace mdmc::solvers
