// What the user has fixed or limited, as a rule for the moves of nodes and of communities.
#pragma once

#include "core/solvers/auto/network.hpp"
#include "mdmc/data.hpp"
#include "mdmc/options.hpp"

namespace mdmc::solvers {

struct Constraints {
  Constraints(const Data& data, const Network& network, const Options& options);

  bool any() const { return !group.empty() || least > 1 || most < nodes; }
  bool is_fixed(NodeId node) const { return !group.empty() && group[node] != kNoLabel; }

  Labels group;  ///< each node's first fixed group, or kNoLabel; empty if there are none
  std::vector<NodeId> fixed;
  std::size_t nodes;
  std::uint32_t group_count;
  std::size_t least;  ///< of a community's nodes
  std::size_t most;
};

}  // namespace mdmc::solvers
