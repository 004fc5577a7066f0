// Memberships given a partition, for graphs whose links are far from independent.
//
// It looks at one node of community k and one other community l at a time. A node on the border between the
// two has links to l, but so have its neighbours. A member of both sends more links to l than its neighbours
// in k do, more to k than its neighbours in l do, and about as many to each as their own members.
// A node with as many links to l as its members have is one of them in any case.
#pragma once

#include "core/solvers/auto/memberships.hpp"
#include "core/solvers/auto/partition/partition.hpp"
#include "core/solvers/auto/run.hpp"

namespace mdmc::solvers {

/// Each node keeps its community as the first. It takes time linear in the links.
Memberships pair_memberships(const Partition& partition, Run& run);

}  // namespace mdmc::solvers
