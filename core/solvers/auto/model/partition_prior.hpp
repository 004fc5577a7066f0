// The prior on partitions. All lists of community sizes are equally likely, and so are all partitions with
// given sizes. It charges for each further community, and draws a node in doubt to the larger one.
#pragma once

#include "core/support/special.hpp"

namespace mdmc::solvers {

/// The logarithm of the prior on dealing `memberships` to `count` communities, less each community's ln
/// size!.
inline double log_count_prior(double memberships, double count) {
  const double size_lists = log_gamma(memberships) - log_gamma(count) - log_gamma(memberships - count + 1);
  return log_gamma(count + 1) - size_lists - log_gamma(memberships + 1);
}

}  // namespace mdmc::solvers
