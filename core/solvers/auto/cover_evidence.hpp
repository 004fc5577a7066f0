// The objective that compares covers, and measures of how far to trust it.
#pragma once

#include "core/solvers/auto/partition.hpp"
#include "core/solvers/auto/set_chain.hpp"

namespace mdmc::solvers {

/// As `Partition::evidence`, under the overlapping model without its two correcting factors. The entropy term
/// makes it nearly the same at every sample of a chain.
double cover_evidence(const SetChain& chain);

/// How unevenly the links between communities fall on the pairs of them: the squared coefficient of variation
/// of the pairs' rates. It is about 0 unless the communities form larger groups.
double nesting(const Partition& partition);

/// How many times more triangles the graph has than the chain's model predicts, from a sample of paths.
double triangle_excess(const Graph& graph, const SetChain& chain, Random& random);

}  // namespace mdmc::solvers
