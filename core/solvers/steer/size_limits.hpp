// Brings communities within limits on their size. The nodes of a community that is too small join their best
// neighbours. Then each that is too large is cut where it is weakest, into sides that can keep both limits.
#pragma once

#include "core/solvers/steer/regrouping.hpp"
#include "mdmc/options.hpp"

namespace mdmc::solvers {

bool within_limits(const Cover& cover, const Options& options);

/// Main labels for `with_main_labels`, from others. A fixed group keeps its label and its nodes.
Labels labels_within_limits(const Data& data, Labels labels, const Options& options);

}  // namespace mdmc::solvers
