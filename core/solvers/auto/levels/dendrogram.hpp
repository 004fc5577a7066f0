// Partitions above and below a given one, at resolutions a factor of two apart. Lowering the resolution only
// merges groups, so each partition starts from the one before, and together they form a dendrogram.
#pragma once

#include <vector>

#include "core/solvers/auto/levels/resolution.hpp"
#include "core/solvers/auto/partition/partition.hpp"
#include "core/solvers/auto/run.hpp"

namespace mdmc::solvers {

struct MergeStep {
  double resolution = 0;
  double entropy = 0;
  double inside = 0;  ///< the share of all links that lie inside groups, but not inside those of `start`
  Labels merged;      ///< for each group of the step before, the group that holds it now
};

/// Each step merges groups of the one before, and the first those of `start`.
struct Dendrogram {
  Labels start;
  std::vector<MergeStep> steps;

  /// Each node's group.
  Labels labels_at(std::size_t step) const;
};

/// From groups of a few nodes up to the communities of the partition, which no group crosses.
Dendrogram dendrogram_below(const Grouping& grouping, const Labels& labels, Run& run);

/// From the communities of `labels` up to a few large groups.
Dendrogram dendrogram_above(const Grouping& grouping, const Labels& labels, Run& run);

}  // namespace mdmc::solvers
