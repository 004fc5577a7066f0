// A generated graph with its planted communities.
#pragma once

#include "mdmc/data.hpp"

namespace mdmc::generators {

struct Benchmark {
  Graph graph;
  Cover truth;
  Cover groups;  ///< a coarser truth, where there is one
  Attributes attributes;
  Relations relations;
  Sides sides;
  std::vector<Cover> truth_by_step;  ///< of a network that changes; `truth` is that of its first step
};

/// What a graph turned out to be, to set beside what was requested.
struct Realised {
  double avg_degree = 0;
  /// The mean, over nodes with links, of the share of their links that lead to nodes with no common
  /// community.
  double mu = 0;
};

Realised measure(const Graph& graph, const Cover& truth);

}  // namespace mdmc::generators
