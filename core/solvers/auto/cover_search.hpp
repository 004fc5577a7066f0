// Choosing among covers. Where many nodes overlap, the best partition fuses communities or makes their
// intersections into more, and no move of single nodes undoes that. MDMC, which assigns links, does neither.
#pragma once

#include <cstddef>
#include <memory>

#include "core/solvers/auto/node_stage.hpp"

namespace mdmc::solvers {

/// The rival is left out where nodes × communities would pass this, which bounds its memory.
inline constexpr std::size_t kMostRivalCells = 1000000;

/// Each node's main community in a result in which every linked node has one.
Labels main_labels(const Network& network, const Result& result);

/// The main communities after a short run of MDMC.
Labels mdmc_labels(const Graph& graph, const Network& network, std::size_t communities, const Hooks& hooks,
                   Random& random);

/// Leaves a burnt-in `chain` without overlaps as it is. Otherwise it tempers it if the graph has more
/// triangles than it predicts. On all but large graphs it also burns in a rival from an over-complete MDMC
/// start, merges the rival's communities while that pays, and returns the chain with more evidence, perhaps
/// after further rivals.
std::unique_ptr<SetChain> search_cover(const Graph& graph, std::unique_ptr<SetChain> chain, double effort,
                                       const Options& options, const Hooks& hooks, Random& random);

}  // namespace mdmc::solvers
