// A start for communities that are too large to grow from single nodes.
#pragma once

#include "core/solvers/auto/network.hpp"

namespace mdmc::solvers {

/// Spreads random signals along the links of a graph, and gives each node the index of its strongest, which
/// is below kSignals. The `sides` are 0 or 1 for each node, and all 0 unless the graph has two modes.
Labels strongest_signals(const Lists<Neighbour>& neighbours, std::span<const std::uint8_t> sides,
                         Random random);

}  // namespace mdmc::solvers
