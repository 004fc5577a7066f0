// Turns a solver's own numbering of communities into a tidy Result.
#pragma once

#include <vector>

#include "mdmc/options.hpp"
#include "mdmc/result.hpp"

namespace mdmc::solvers {

struct OrderedCover {
  Cover cover;                            ///< largest first, with none empty or repeated
  std::vector<CommunityId> component;     ///< the first of the given lists behind each
  std::vector<CommunityId> community_of;  ///< for each given list
};

OrderedCover ordered_cover(Cover members);

/// `memberships` and `link_components` name components below `component_count`. Drops the empty ones, unites
/// those with equal members, sorts the rest by size, and puts each node's likeliest community first.
Result assemble_result(std::vector<std::vector<Membership>> memberships,
                       std::vector<CommunityId> link_components, std::size_t component_count);

/// For a solver that has no communities of links of its own. `cover` must be ordered, the largest first.
std::vector<CommunityId> link_communities(const Graph& graph, const Cover& cover);

}  // namespace mdmc::solvers
