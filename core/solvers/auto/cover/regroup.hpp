// The set model's chain moves single nodes, and so cannot change the communities much. Splits part those that
// the partition has fused, and a rival chain from the links' communities finds those that it has scattered.
#pragma once

#include <functional>
#include <memory>

#include "core/solvers/auto/cover/sets/set_chain.hpp"

namespace mdmc::solvers {

/// Returns the chain with the most evidence that it finds. It asks `go_on` after each round of splits of the
/// given `chain`, and stops if the answer is no.
std::unique_ptr<SetChain> regrouped(std::unique_ptr<SetChain> chain,
                                    const std::function<bool(const SetChain&)>& go_on, Run& run,
                                    Random& random);

}  // namespace mdmc::solvers
