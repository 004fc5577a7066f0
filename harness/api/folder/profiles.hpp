// What communities.csv and the report say about the communities of one level.
#pragma once

#include <optional>
#include <vector>

#include "mdmc/result.hpp"

namespace harness {

struct LinksTo {
  mdmc::CommunityId community = 0;
  double weight = 0;
};

struct CommunityProfile {
  std::optional<double> conductance;
  std::vector<mdmc::NodeId> central;  ///< the few members with the most weight of links inside
  std::vector<LinksTo> ties;          ///< the few strongest, from its members to other communities
};

/// A node with the two communities to which it has the most weight of links.
struct Bridge {
  mdmc::NodeId node = 0;
  bool overlaps = false;
  LinksTo first;
  LinksTo second;
};

/// In ties and bridges, a node counts for the one of its communities in which it has the most links.
struct LevelProfile {
  std::vector<CommunityProfile> communities;
  std::vector<Bridge> bridges;  ///< the best few: overlapping nodes first, and then by the second weight
};

/// One for each level, in time linear in the links.
std::vector<LevelProfile> profile_levels(const mdmc::Graph& graph, const mdmc::Result& result);

}  // namespace harness
