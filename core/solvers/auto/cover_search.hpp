// Choosing among covers. Where many nodes overlap, the best partition fuses communities or makes their
// intersections into more, and no move of single nodes undoes that. MDMC, which assigns links, does neither.
#pragma once

#include <cstddef>
#include <memory>

#include "core/solvers/auto/node_stage.hpp"

namespace mdmc::solvers {

/// The search below is left out where nodes × communities would pass this, which bounds its memory.
inline constexpr std::size_t kMostRivalCells = 1000000;

/// Each node's main community in a result in which every linked node has one.
Labels main_labels(const Network& network, const Result& result);

/// The main communities after a short run of MDMC.
Labels mdmc_labels(const Graph& graph, const Network& network, std::size_t communities, const Hooks& hooks,
                   Random& random);

/// Sets a rival from an over-complete MDMC start against the burnt-in `chain`, merges communities while
/// that pays, and returns the chain with more evidence. On a large graph it returns `chain` as it is.
std::unique_ptr<SetChain> search_cover(const Graph& graph, std::unique_ptr<SetChain> chain, double effort,
                                       const Options& options, const Hooks& hooks, Random& random);

}  // namespace mdmc::solvers
