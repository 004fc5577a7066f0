// The levels are one tree, which grows from a partition by merging upwards and splitting downwards. So each
// community lies inside its parent, and is connected if those of the partition are.
#pragma once

#include "core/solvers/auto/levels/resolution.hpp"
#include "core/solvers/auto/run.hpp"

namespace mdmc::solvers {

struct Tree {
  std::vector<Labels> levels;  ///< coarsest first, each numbered in the order of the nodes
  std::size_t chosen = 0;      ///< the partition that it grew from
};

/// At most kMostLevels. They are those that stand best for the partitions at all resolutions, so a level that
/// lasts over a wide range is among them, and so is the finest.
Tree tree_around(const Grouping& grouping, const Labels& labels, Run& run);

/// The levels of an earlier tree, each nearest first, change only as far as they must to nest around
/// `labels`.
Tree tree_like(const Grouping& grouping, const Labels& labels, std::span<const Labels> coarser,
               std::span<const Labels> finer);

/// A community that would fall apart without its outliers keeps them as members, so that the count stays.
void keep_needed_outliers(const Labels& labels, const Network& network, std::span<float> outliers);

/// Cuts what only `outliers` hold together, and hangs each outlier below the community that it has most links
/// to.
void set_outliers_aside(Tree& tree, const Network& network, std::span<const float> outliers);

}  // namespace mdmc::solvers
