// In a dense table of counts, most of a weight follows from the totals of its two nodes, and the heaviest
// links all lead to the same few nodes. The communities lie in the excess over what the totals predict, so
// the links that have one then stand for the table.
#pragma once

#include <optional>

#include "core/solvers/auto/run.hpp"

namespace mdmc::solvers {

struct StandIn {
  Graph graph;
  WeightUse weight_use = WeightUse::kNone;
};

/// Those links, each with its Pearson residual for a weight; or all links without weights, if the excess is
/// mere noise. Nothing if the graph serves as it is.
std::optional<StandIn> stand_in_for_counts(const Graph& graph, const Run& run);

}  // namespace mdmc::solvers
