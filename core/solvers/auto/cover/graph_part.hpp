// A part of a graph, on which the joint model is tried before the whole pays for a fit.
#pragma once

#include "core/solvers/auto/partition/partition.hpp"

namespace mdmc::solvers {

struct GraphPart {
  Network network;
  Labels labels;  ///< of its own nodes
  /// How many times as much closure a true model may leave in it as in the whole. Communities beyond the part
  /// have a few members in it, too few to be found. It is 1 if the part has lost no links, or if none lie
  /// between its communities.
  double distortion;
};

/// Two or more communities that lie side by side, with a sample of the members of large ones. The more links
/// it loses, the larger it is.
GraphPart part_to_judge(const Partition& partition, std::size_t least_links, Random& random);

}  // namespace mdmc::solvers
