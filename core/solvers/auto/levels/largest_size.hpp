// The largest size that the user allows.
#pragma once

#include "core/solvers/auto/levels/resolution.hpp"
#include "core/solvers/auto/partition/constraints.hpp"
#include "core/solvers/auto/run.hpp"

namespace mdmc::solvers {

/// A community that is too large gives way to its children in the tree. One that has none is built again from
/// its tightest groups, by moves that keep to the limit.
Labels within_largest_size(const Grouping& grouping, Labels labels, const Constraints& limits, Run& run);

}  // namespace mdmc::solvers
