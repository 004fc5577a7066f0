// Covers as each node's list of communities.
#pragma once

#include <algorithm>
#include <span>

#include "core/solvers/auto/labels.hpp"
#include "mdmc/result.hpp"

namespace mdmc::solvers {

/// A `Membership` in less memory.
struct PackedMembership {
  static constexpr CommunityId kNone = kNoCommunity >> 1U;

  PackedMembership() = default;
  PackedMembership(CommunityId of, float chance, bool in_place = false)
      : community(of), instead(in_place ? 1 : 0), probability(chance) {}

  CommunityId community : 31 = 0;
  /// 1 if the probability is of having this community in place of the main one, and not beside it.
  CommunityId instead : 1 = 0;
  float probability = 1;
};

/// For each node, its main community, and then others that it may have, however unlikely.
using Memberships = Lists<PackedMembership>;

inline Memberships certain(const Labels& labels) {
  return Memberships::filled(labels.size(), [&](NodeId node, Memberships& memberships) {
    memberships.push({labels[node], 1});
  });
}

/// Whether a node holds this one of its `own` by default.
inline bool is_likely(const PackedMembership& membership, std::span<const PackedMembership> own) {
  return &membership == own.data() || membership.probability > 0.5F;
}

inline bool share_community(const Memberships& memberships, NodeId a, NodeId b) {
  for (const PackedMembership& own : memberships[a]) {
    for (const PackedMembership& theirs : memberships[b]) {
      if (own.community == theirs.community && is_likely(own, memberships[a]) &&
          is_likely(theirs, memberships[b]))
        return true;
    }
  }
  return false;
}

/// `outliers` has each node's probability, or is empty.
inline bool is_outlier(std::span<const float> outliers, NodeId node) {
  return !outliers.empty() && outliers[node] > 0.5F;
}

}  // namespace mdmc::solvers
