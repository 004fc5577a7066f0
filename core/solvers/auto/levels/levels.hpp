// The few partitions, coarser and finer than the best one, that are worth choosing among.
#pragma once

#include <optional>
#include <vector>

#include "core/solvers/auto/memberships.hpp"
#include "core/solvers/auto/partition/search.hpp"

namespace mdmc::solvers {

/// A large graph's level that nobody has asked for is not made, and only has about so many communities.
struct HierarchyLevel {
  std::optional<JudgedPartition> found;
  std::size_t rough_count = 0;
};

struct Hierarchy {
  std::vector<HierarchyLevel> levels;  ///< coarsest first
  std::size_t best = 0;                ///< the partition that the search found
  std::size_t preferred = 0;           ///< the level to report
};

/// At most kMostLevels, among them `best`. They are the ones that stand best for the partitions at all
/// resolutions, so a level that lasts over a wide range of resolutions is among them. `overlaps` is the cover
/// of `best`. With `prefer_best`, no other level is preferred, and a large graph has no other unless they are
/// asked for.
Hierarchy levels_around(JudgedPartition best, const Memberships& overlaps, bool prefer_best, Run& run);

/// The communities of `start` are cut and merged as far as this resolution asks.
JudgedPartition at_resolution(const Partition& start, double resolution, Run& run);

}  // namespace mdmc::solvers
