// From how often each node held each community of the joint model to a cover with main communities.
#pragma once

#include "core/solvers/auto/cover/joint/joint_model.hpp"
#include "core/solvers/auto/cover/joint_cover.hpp"

namespace mdmc::solvers {

/// For each node, its probability of each community, and with kNoCommunity of having none.
using Tallies = std::vector<std::vector<Membership>>;

/// The main communities are connected. A node that no link leads to from one keeps its label at the `start`.
/// Unless the communities are known to be `distinct`, one that is no node's likeliest is dropped as a copy.
JointCover cover_of(const JointModel& model, const Tallies& tallies, const Labels& start, bool distinct);

}  // namespace mdmc::solvers
