// Direction and layers. The search begins on the merged links, and goes on with a term for each layer. That
// result stands if it has more evidence. A layer that tells nothing is left out from the start.
#pragma once

#include "core/solvers/auto/weights/search.hpp"

namespace mdmc::solvers {

/// For `Network::layers`. It shares each of the network's links among the `parts` that list it. Their nodes
/// are those of `original`.
std::vector<NetworkLayer> layers_of(const Network& network, std::span<const Relation> parts, bool directed);

/// The better of `merged` and a partition under the terms of `run.relations`.
SearchedNetwork with_relations(SearchedNetwork merged, Run& run, Random& random);

/// In nats, how much better the `cover`, whose communities are disjoint, explains one layer than chance does.
double layer_evidence(const Relation& layer, const Cover& cover, std::size_t node_count);

/// The layers that have communities of their own, or that bear out those of the others. If none does, all.
/// The `graph` has the links of all layers.
std::vector<bool> telling_layers(const Relations& layers, const Graph& graph, Run& run);

}  // namespace mdmc::solvers
