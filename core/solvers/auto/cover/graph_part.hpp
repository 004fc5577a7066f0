// A part of a graph, on which the joint model is tried before the whole pays for a fit.
#pragma once

#include "core/solvers/auto/partition/partition.hpp"

namespace mdmc::solvers {

struct GraphPart {
  Network network;
  Labels labels;  ///< of its own nodes
  /// How unlike the whole it is: 1 + 2 × the links that its nodes have lost over those that they keep, since
  /// either link of a path may be lost.
  double distortion;
};

/// Two or more whole communities that lie side by side. The greater its distortion, the larger it is.
GraphPart part_to_judge(const Partition& partition, Random& random);

}  // namespace mdmc::solvers
