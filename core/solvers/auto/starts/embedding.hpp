// The nodes as points, from which the search with attributes takes its starts.
#pragma once

#include <Eigen/Core>

#include "core/solvers/auto/network.hpp"

namespace mdmc::solvers {

/// A row for each node of a network.
using Points = Eigen::Matrix<float, Eigen::Dynamic, Eigen::Dynamic, Eigen::RowMajor>;

/// The leading principal components of the features, in which rare ones count for more, as unit rows.
Points embedded(const Features& features, const Network& network, Random& random);

/// After so many steps of X ← (1 − `reach`) X₀ + `reach` D^−½ (A + I) D^−½ X, in its principal components.
Points smoothed(const Points& points, const Network& network, float reach, int steps);

/// By k-means on twice as many leading components as there are to be clusters. Some may come out empty.
Labels clustered(const Points& points, std::size_t count, Budget budget, Random random);

struct Likeness {
  double correlation = 0;  ///< between linked nodes' points
  double deviations = 0;   ///< the same in standard errors
};

Likeness likeness_along_links(const Points& points, const Network& network);

}  // namespace mdmc::solvers
