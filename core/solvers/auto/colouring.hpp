// Sets of nodes of which no two are linked, and which can therefore move at the same time.
#pragma once

#include <span>

#include "core/support/lists.hpp"
#include "core/support/random.hpp"
#include "mdmc/graph.hpp"

namespace mdmc::solvers {

/// The colours of a greedy colouring in random order, of the linked nodes among `nodes`, which must be whole
/// components. The result does not depend on the number of threads.
Lists<NodeId> independent_sets(const Graph& graph, std::span<const NodeId> nodes, Random& random);

}  // namespace mdmc::solvers
