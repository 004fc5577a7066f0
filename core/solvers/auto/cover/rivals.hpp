// Other starts for the set model's chain, which moves single nodes and so cannot change the communities much.
#pragma once

#include <memory>

#include "core/solvers/auto/cover/sets/set_chain.hpp"

namespace mdmc::solvers {

/// Burns in rivals to `chain` for as long as they have clearly more evidence, and returns the best.
std::unique_ptr<SetChain> best_of_rivals(std::unique_ptr<SetChain> chain, Run& run, Random& random);

}  // namespace mdmc::solvers
