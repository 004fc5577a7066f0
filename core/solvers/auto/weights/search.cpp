#include "core/solvers/auto/weights/search.hpp"

#include <algorithm>
#include <cmath>

#include "core/graph/structure.hpp"
#include "core/graph/subgraphs.hpp"
#include "core/solvers/auto/model/weight_likelihood.hpp"
#include "core/solvers/auto/partition/restarts.hpp"
#include "core/solvers/auto/weights/residuals.hpp"
#include "core/solvers/auto/weights/scores.hpp"

namespace mdmc::solvers {
namespace {

// The graph's negative links among the network's nodes.
Lists<NodeId> repelling_links(const Graph& graph, const Network& network) {
  constexpr NodeId kOutside = ~NodeId{0};
  std::vector<NodeId> renumbered(graph.node_count(), kOutside);
  for_indices(network.size(), [&](NodeId node) { renumbered[network.original[node]] = node; });
  return Lists<NodeId>::filled(network.size(), [&](NodeId node, Lists<NodeId>& repelled) {
    const std::span<const NodeId> others = graph.neighbours(network.original[node]);
    for (std::size_t at = 0; at < others.size(); ++at) {
      const NodeId other = renumbered[others[at]];
      if (other != kOutside && graph.weight(network.original[node], at) < 0) repelled.push(other);
    }
  });
}

/// The scores of a network's links, and the ways to use them.
class Weights {
 public:
  /// The network must be made from the graph.
  Weights(const Graph& graph, const Network& network) : scored_(network.neighbours) {
    const WeightScores score_of(graph);
    for_indices(network.size(), [&](NodeId node) {
      for (std::size_t at = 0; at < scored_[node].size(); ++at)
        scored_[node][at].weight = score_of(graph.weight(network.original[node], at));
    });
  }

  const Lists<Neighbour>& scored() const { return scored_; }

  WeightFit fitted_to(const Labels& labels) const {
    return fit_weights(
        sum_scores(scored_, [&](NodeId node, NodeId other) { return labels[node] == labels[other]; }),
        sum_scores(scored_, [](NodeId /*node*/, NodeId /*other*/) { return true; }));
  }

  /// Gives each link a count of exp(tempering × score). The counts keep a mean of 1, so weights move evidence
  /// from light links to heavy ones, and add none.
  void temper(Network& network, double tempering) const {
    const auto total = sum_over<double>(network.size(), [&](NodeId node) {
      const std::span<Neighbour> neighbours = network.neighbours[node];
      double sum = 0;
      for (std::size_t at = 0; at < neighbours.size(); ++at) {
        neighbours[at].weight = std::exp(static_cast<float>(tempering) * scored_[node][at].weight);
        sum += neighbours[at].weight;
      }
      return sum;
    });
    const auto scale = static_cast<float>(2 * static_cast<double>(network.link_count()) / total);
    for_indices(network.size(), [&](NodeId node) {
      for (Neighbour& neighbour : network.neighbours[node]) neighbour.weight *= scale;
    });
    network.sum_degrees();
  }

 private:
  Lists<Neighbour> scored_;
};

SearchedNetwork searched(Network network, WeightUse use, Run& run, Random& random) {
  auto kept = std::make_unique<Network>(std::move(network));
  JudgedPartition best = best_partition(*kept, run, random);
  return {std::move(kept), std::move(best), use};
}

SearchedNetwork with_counts(Network network, const Weights& weights, Run& run, Random& random) {
  weights.temper(network, tuning::kMostTempering);
  return searched(std::move(network), WeightUse::kCounts, run, random);
}

SearchedNetwork with_weight_term(Network network, const Weights& weights, Run& run, Random& random) {
  network.scored = weights.scored();
  // In a full matrix no term reads the counts, so they can show the weights plainly.
  weights.temper(network, network.full_matrix() ? tuning::kFirstWeightSlope : tuning::kMostTempering);
  SearchedNetwork found = searched(std::move(network), WeightUse::kOwnModel, run, random);
  // The counts guide the search's merges and splits, but in the evidence they would tell of the weights a
  // second time.
  weights.temper(*found.network, 0);
  settle_again(found.best, run, random);
  return found;
}

bool weight_term_fits(const SearchedNetwork& found) {
  // Among few links, chance alone gives a larger correlation.
  const double by_chance =
      tuning::kClearDeviations / std::sqrt(static_cast<double>(found.network->link_count()));
  return residual_correlation(*found.network, found.best.partition.labels()) <
         std::max(tuning::kMostWeightCorrelation, by_chance);
}

// The search has trusted the weights fully. If its own partition does not bear that out, they count only as
// far as it does, and the nodes settle again.
SearchedNetwork with_due_trust(SearchedNetwork found, const Weights& weights, Run& run, Random& random) {
  const double slope = weights.fitted_to(found.best.partition.labels()).slope;
  if (found.weight_use == WeightUse::kOwnModel ? slope > 0 : slope >= tuning::kMostTempering) return found;
  weights.temper(*found.network, slope);
  if (slope == 0) {
    found.network->scored = {};
    found.weight_use = WeightUse::kIgnored;
  }
  settle_again(found.best, run, random);
  return found;
}

SearchedNetwork with_positive_weights(Network network, const Weights& weights, Run& run, Random& random) {
  SearchedNetwork counted = with_counts(std::move(network), weights, run, random);
  const bool links_tell_more =
      weights.fitted_to(counted.best.partition.labels()).evidence < counted.best.evidence;
  if (counted.best.structured() && links_tell_more) return counted;
  if (run.residuals) {
    weights.temper(*counted.network, 0);
    return searched(std::move(*counted.network), WeightUse::kCounts, run, random);
  }
  SearchedNetwork apart = with_weight_term(*counted.network, weights, run, random);
  // Uneven counts can pass for structure, which the term's evidence does not allow.
  return !apart.best.structured() || weight_term_fits(apart) ? std::move(apart) : std::move(counted);
}

}  // namespace

SearchedNetwork search_nodes(const Graph& graph, const Graph& positive, std::span<const NodeId> nodes,
                             Run& run, Random& random) {
  Network network(positive, nodes, random);
  network.take_sides(run.sides);
  if (graph.has_negative_weights()) network.repelled = repelling_links(graph, network);
  if (!weights_differ(positive)) return searched(std::move(network), WeightUse::kNone, run, random);
  const Weights weights(positive, network);
  SearchedNetwork found = with_positive_weights(std::move(network), weights, run, random);
  return with_due_trust(std::move(found), weights, run, random);
}

bool weights_differ(const Graph& graph) {
  const std::span<const Link> links = graph.links();
  return graph.weighted() &&
         any_index(links.size(), [&](std::size_t at) { return links[at].weight != links[0].weight; });
}

double density_of(const Graph& graph, const Sides& sides) {
  const auto linked = static_cast<double>(linked_node_count(graph));
  const auto second =
      sum_over<double>(sides.size(), [&](NodeId node) { return graph.degree(node) > 0 ? sides[node] : 0; });
  const double pairs = sides.empty() ? linked * (linked - 1) / 2 : second * (linked - second);
  return static_cast<double>(graph.link_count()) / pairs;
}

bool is_matrix(const Graph& graph) {
  return weights_differ(graph) && density_of(graph) > tuning::kMatrixDensity;
}

std::optional<SearchedNetwork> search_plain_matrix(const Graph& graph, Run& run, Random& random) {
  // In a large full matrix the strongest links find whatever blocks there are, in a small share of the time.
  const bool large = static_cast<double>(graph.link_count()) > tuning::kLinksAtLeastEffort;
  if (run.residuals || (large && density_of(graph) > tuning::kFullDensity)) return std::nullopt;
  // Where most pairs are linked, a negative link is merely a light one.
  Network network(graph, random);
  const Weights weights(graph, network);
  SearchedNetwork found = with_weight_term(std::move(network), weights, run, random);
  if (!found.best.structured() || !weight_term_fits(found)) return std::nullopt;
  return with_due_trust(std::move(found), weights, run, random);
}

Graph strongest_of_matrix(const Graph& graph) {
  const auto by_size =
      static_cast<std::size_t>(tuning::kStrongestShare * static_cast<double>(linked_node_count(graph)));
  return choices_of_strongest(graph, std::min(tuning::kStrongestLinks, 2 + by_size));
}

SearchedNetwork search_strongest(const Graph& strongest, std::span<const NodeId> nodes, Run& run,
                                 Random& random) {
  Network network(strongest, nodes, random);
  network.take_sides(run.sides);
  Weights(strongest, network).temper(network, tuning::kMostTempering);
  return searched(std::move(network), WeightUse::kStrongest, run, random);
}

std::optional<Graph> stand_in_for(const Graph& graph) {
  if (is_matrix(graph)) return strongest_of_matrix(graph);
  return graph.has_negative_weights() ? std::optional(positive_links(graph)) : std::nullopt;
}

SearchedNetwork search_whole(const Graph& graph, Run& run, Random& random) {
  const Labels nodes = singletons(graph.node_count());
  if (is_matrix(graph)) return search_strongest(strongest_of_matrix(graph), nodes, run, random);
  const std::optional<Graph> positive = stand_in_for(graph);
  return search_nodes(graph, positive ? *positive : graph, nodes, run, random);
}

WeightUse count_weights(Network& network, const Graph& graph, const Labels& labels) {
  if (!weights_differ(graph)) return WeightUse::kNone;
  const Weights weights(graph, network);
  const double tempering = std::min(weights.fitted_to(labels).slope, tuning::kMostTempering);
  weights.temper(network, tempering);
  return tempering > 0 ? WeightUse::kCounts : WeightUse::kIgnored;
}

}  // namespace mdmc::solvers
