// How far the weights count, which the data decides. There are four answers, from the cheapest:
//
// - Where the links show communities and heavier links lie inside them, a heavier link counts for more.
// - Where they do not lie inside, the weights are ignored.
// - Where the weights tell more than the links do, they get a term of their own.
// - A matrix of similarities seldom fits that term, since nodes that are close to one node are close to each
//   other. Each node's strongest links then stand for it.
//
// Negative links get a term of their own too, except in a matrix, where they are the lightest weights.
#pragma once

#include <memory>
#include <optional>

#include "core/solvers/auto/partition/search.hpp"

namespace mdmc::solvers {

struct SearchedNetwork {
  std::unique_ptr<Network> network;
  JudgedPartition best;  ///< of that network
  WeightUse weight_use = WeightUse::kNone;
};

/// The best partition of the `nodes`, which are whole components of `positive`. That is `graph` without its
/// negative links.
SearchedNetwork search_nodes(const Graph& graph, const Graph& positive, std::span<const NodeId> nodes,
                             Run& run, Random& random);

bool weights_differ(const Graph& graph);

/// The share of the pairs of linked nodes that are linked. With `sides`, only pairs across them count.
double density_of(const Graph& graph, const Sides& sides = {});

/// Whether most pairs of the linked nodes are linked, with weights that differ.
bool is_matrix(const Graph& graph);

/// The best partition of a whole matrix, if it is plain blocks with noise. Nothing if its
/// strongest links would serve better.
std::optional<SearchedNetwork> search_plain_matrix(const Graph& graph, Run& run, Random& random);

/// The graph that stands for any other matrix.
Graph strongest_of_matrix(const Graph& graph);

/// As `search_nodes` for that graph, in which a link that both ends have chosen counts for more.
SearchedNetwork search_strongest(const Graph& strongest, std::span<const NodeId> nodes, Run& run,
                                 Random& random);

/// The strongest links of a matrix, or the positive ones of a signed graph; nothing for any other graph.
std::optional<Graph> stand_in_for(const Graph& graph);

/// The best partition of any graph with links, as one part.
SearchedNetwork search_whole(const Graph& graph, Run& run, Random& random);

/// Lets heavier links count for more, as far as they lie inside the communities of `labels`.
WeightUse count_weights(Network& network, const Graph& graph, const Labels& labels);

}  // namespace mdmc::solvers
