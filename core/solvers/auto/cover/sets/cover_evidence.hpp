// The objective that compares covers.
#pragma once

#include "core/solvers/auto/cover/sets/set_chain.hpp"

namespace mdmc::solvers {

/// As `Partition::evidence`, under the set model without regularity. The entropy term makes it nearly the
/// same at every sample of a chain.
double cover_evidence(const SetChain& chain);

}  // namespace mdmc::solvers
