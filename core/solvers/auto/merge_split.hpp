// Moves of whole communities, judged by `Partition::gain`. Each takes time linear in the links.
#pragma once

#include <cstddef>

#include "core/solvers/auto/partition.hpp"

namespace mdmc::solvers {

/// How many moves of a round to make, the best first.
struct Quota {
  std::size_t least = 0;  ///< made even if they lose
  std::size_t most = ~std::size_t{0};
};

/// Pairs communities with their best linked partners and merges the pairs. Returns the number of merges.
std::size_t merge_communities(Partition& partition, Quota quota);

/// Cuts communities in two along the slowest mode of a random walk inside them. Returns the number of cuts.
std::size_t split_communities(Partition& partition, Quota quota, Random& random);

}  // namespace mdmc::solvers
