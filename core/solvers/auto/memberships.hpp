// Covers as each node's list of communities.
#pragma once

#include <algorithm>

#include "core/solvers/auto/labels.hpp"
#include "mdmc/result.hpp"

namespace mdmc::solvers {

/// A `Membership` in half the memory.
struct PackedMembership {
  CommunityId community = 0;
  float probability = 1;
};

/// For each node, its communities with their probabilities.
using Memberships = Lists<PackedMembership>;

inline Memberships certain(const Labels& labels) {
  return Memberships::filled(labels.size(), [&](NodeId node, Memberships& memberships) {
    memberships.push({labels[node], 1});
  });
}

inline bool share_community(const Memberships& memberships, NodeId a, NodeId b) {
  return std::ranges::find_first_of(memberships[a], memberships[b], {}, &PackedMembership::community,
                                    &PackedMembership::community) != memberships[a].end();
}

}  // namespace mdmc::solvers
