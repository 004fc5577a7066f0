// Two starts that keep to the fixed groups. The search holds their nodes still, and moves the others.
#pragma once

#include "core/solvers/auto/partition/constraints.hpp"
#include "core/solvers/auto/partition/search.hpp"

namespace mdmc::solvers {

/// From a free answer. A community in which groups are at home goes to them, each node to the one whose walks
/// reach it most.
Labels around_groups(const Network& network, const Labels& labels, const Constraints& limits, Run& run);

/// From the groups and single nodes, unless the `rival`, which keeps to the groups, has more evidence. The
/// groups can lead the search to communities that the links alone barely show.
Labels grown_from_groups(const Network& network, const Labels& rival, const Constraints& limits, Run& run,
                         Random& random);

}  // namespace mdmc::solvers
