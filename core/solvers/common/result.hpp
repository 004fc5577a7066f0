// Turns a solver's own numbering of communities into a tidy Result.
#pragma once

#include <vector>

#include "core/graph/structure.hpp"
#include "mdmc/options.hpp"
#include "mdmc/result.hpp"

namespace mdmc::solvers {

/// From each node's list of things with a `community` below `count`. Members are ascending.
template <class ByNode>
Cover members_by_community(const ByNode& by_node, std::size_t count) {
  using Member = std::pair<std::uint32_t, NodeId>;
  auto listed =
      Lists<Member>::with_lengths(by_node.size(), [&](std::size_t node) { return by_node[node].size(); });
  for_indices(by_node.size(), [&](NodeId node) {
    std::ranges::transform(by_node[node], listed[node].begin(),
                           [&](const auto& membership) { return Member(membership.community, node); });
  });
  const auto members = Lists<NodeId>::grouped(count, listed.items().size(),
                                              [&](std::size_t at) { return listed.items()[at]; });
  Cover cover(count);
  for_indices(count, kCommunitiesPerPiece,
              [&](std::size_t k) { cover[k].assign(members[k].begin(), members[k].end()); });
  return cover;
}

struct OrderedCover {
  Cover cover;                            ///< largest first, with none empty or repeated
  std::vector<CommunityId> component;     ///< the first of the given lists behind each
  std::vector<CommunityId> community_of;  ///< for each given list
};

OrderedCover ordered_cover(Cover members);

/// Gives one node's memberships these numbers, unites those that become the same, and puts the likeliest
/// first.
void renumber_memberships(std::vector<Membership>& held, const std::vector<CommunityId>& community_of);

/// `memberships` and `link_components` name components below `component_count`. Drops the empty ones, unites
/// those with equal members, sorts the rest by size, and puts each node's likeliest community first.
Result assemble_result(std::vector<std::vector<Membership>> memberships,
                       std::vector<CommunityId> link_components, std::size_t component_count);

/// For a solver that has no communities of links of its own.
std::vector<CommunityId> link_communities(const Graph& graph, const Cover& cover);

}  // namespace mdmc::solvers
