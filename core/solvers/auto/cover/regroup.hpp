// Moves of whole communities in a cover. Where many nodes overlap, the best partition fuses some communities,
// and no move of single nodes undoes that.
#pragma once

#include <optional>

#include "core/solvers/auto/cover/sets/set_chain.hpp"

namespace mdmc::solvers {

/// Makes each membership a node of its own, with the links that it explains, and splits and merges the
/// communities of that graph, which no longer overlap.
/// Returns nothing if no community has changed. Time and memory are linear in the links.
std::optional<NodeSets> regrouped(const SetChain& chain, Run& run, Random& random);

}  // namespace mdmc::solvers
