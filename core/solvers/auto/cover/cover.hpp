// Each level's memberships. Those of the chosen level are from the joint model if that fits, and otherwise
// from the pair model. The other levels follow them, so that a community lies inside its parent with all its
// members. A further membership has a link to a main member behind it, unless attributes stand for that.
#pragma once

#include "core/solvers/auto/levels/levels.hpp"

namespace mdmc::solvers {

/// In the order of the tree's levels. They are found once, at the chosen level, and carried to the others.
std::vector<Memberships> overlaps(const Network& network, const Levels& levels, const JointCover& joint,
                                  Run& run);

}  // namespace mdmc::solvers
