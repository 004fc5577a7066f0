// Partitions above and below a given one, at resolutions a factor of two apart.
#pragma once

#include <vector>

#include "core/solvers/auto/levels/resolution.hpp"
#include "core/solvers/auto/partition/partition.hpp"
#include "core/solvers/auto/run.hpp"

namespace mdmc::solvers {

struct Rung {
  double resolution = 0;
  double entropy = 0;
  double inside = 0;  ///< the share of all links that lie inside groups, but not inside those of `start`
  Labels merged;      ///< for each group of the rung before, the group that holds it now
};

/// Each rung merges groups of the one before, and the first those of `start`.
struct Ladder {
  Labels start;
  std::vector<Rung> rungs;

  /// Each node's group.
  Labels labels_at(std::size_t rung) const;
};

/// From groups of a few nodes up to the communities of the partition, which no group crosses.
Ladder ladder_below(const Grouping& grouping, const Partition& partition, Run& run);

/// From the communities of `labels` up to a few large groups.
Ladder ladder_above(const Grouping& grouping, const Labels& labels, const Memberships& overlaps, Run& run);

}  // namespace mdmc::solvers
