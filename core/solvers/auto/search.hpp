// The first stage of `auto`: the search for the partition with the most evidence, which also settles K.
#pragma once

#include <cstdint>
#include <vector>

#include "core/solvers/auto/partition.hpp"
#include "mdmc/detect.hpp"

namespace mdmc::solvers {

struct SearchResult {
  Partition partition;
  double evidence = 0;
  std::size_t sweeps = 0;
};

/// One search from the over-complete `labels`. `effort` scales the sweeps; 1 suits a large graph.
SearchResult search_partition(const Network& network, Labels labels, double effort, const Options& options,
                              const Hooks& hooks, Random random);

}  // namespace mdmc::solvers
