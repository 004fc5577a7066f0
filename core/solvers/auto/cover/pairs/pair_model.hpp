// Memberships given a partition, for graphs whose links are far from independent.
//
// It looks at one node of community k and one other community l at a time. A node on the border between the
// two has links to l, but so have its neighbours. A member of both sends more links to l than its neighbours
// in k do, more to k than its neighbours in l do, and about as many to each as their own members.
// Where the fit of pair_fit.hpp shows that nodes divide their links between two communities, that counts too.
#pragma once

#include "core/solvers/auto/cover/pairs/pair_fit.hpp"

namespace mdmc::solvers {

/// `kCover` saves half the time. It leaves out what no default cover needs: whether a node lies on the wrong
/// side, its runner-up, and unlikely memberships.
enum class Detail { kCover, kProbabilities };

/// Each node keeps its community as the first. It takes time linear in the links.
Memberships pair_memberships(const Partition& partition, const PairFit& fit, Detail detail, Run& run);

}  // namespace mdmc::solvers
