#include "core/solvers/auto/choice/weights.hpp"

#include <algorithm>
#include <cmath>
#include <optional>

#include "core/graph/structure.hpp"
#include "core/graph/subgraphs.hpp"
#include "core/solvers/auto/choice/excess.hpp"
#include "core/solvers/auto/choice/residuals.hpp"
#include "core/solvers/auto/choice/scores.hpp"
#include "core/solvers/auto/model/weight_likelihood.hpp"
#include "core/solvers/auto/partition/restarts.hpp"

namespace mdmc::solvers {
namespace {

bool weights_differ(const Graph& graph) {
  if (!graph.weighted()) return false;
  const std::span<const Link> links = graph.links();
  return any_index(links.size(), [&](std::size_t at) { return links[at].weight != links[0].weight; });
}

// The share of the pairs of linked nodes that are linked. With `sides`, only pairs across them count.
double density_of(const Graph& graph, const Sides& sides = {}) {
  const auto linked = static_cast<double>(linked_node_count(graph));
  const auto second =
      sum_over<double>(sides.size(), [&](NodeId node) { return graph.degree(node) > 0 ? sides[node] : 0; });
  const double pairs = sides.empty() ? linked * (linked - 1) / 2 : second * (linked - second);
  return static_cast<double>(graph.link_count()) / pairs;
}

// The graph's negative links among the network's nodes.
Lists<NodeId> repelling_links(const Graph& graph, const Network& network) {
  Labels renumbered(graph.node_count(), kNoLabel);
  for_indices(network.size(), [&](NodeId node) { renumbered[network.original[node]] = node; });
  return Lists<NodeId>::filled(network.size(), [&](NodeId node, Lists<NodeId>& repelled) {
    const std::span<const NodeId> others = graph.neighbours(network.original[node]);
    for (std::size_t at = 0; at < others.size(); ++at) {
      const NodeId other = renumbered[others[at]];
      if (other != kNoLabel && graph.weight(network.original[node], at) < 0) repelled.push(other);
    }
  });
}

// Scores the weights of the links that the network has, unless they are all equal. Returns whether it did.
bool score_weights(Network& network, const Graph& graph) {
  std::optional<Graph> positive;
  if (network.link_count() < graph.link_count()) positive = positive_links(graph);
  const Graph& own = positive ? *positive : graph;
  if (!weights_differ(own)) return false;
  const WeightScores score_of(own);
  network.scored = network.neighbours;
  for_indices(network.size(), [&](NodeId node) {
    for (std::size_t at = 0; at < network.scored[node].size(); ++at)
      network.scored[node][at].weight = score_of(own.weight(network.original[node], at));
  });
  return true;
}

WeightFit weights_at(const Network& network, const Labels& labels) {
  return fit_weights(
      sum_scores(network.scored, [&](NodeId node, NodeId other) { return labels[node] == labels[other]; }),
      sum_scores(network.scored, [](NodeId /*node*/, NodeId /*other*/) { return true; }));
}

// Gives each link a count of exp(tempering × score). The counts keep a mean of 1, so weights move evidence
// from light links to heavy ones, and add none.
void temper(Network& network, double tempering) {
  const auto total = sum_over<double>(network.size(), [&](NodeId node) {
    const std::span<Neighbour> neighbours = network.neighbours[node];
    double sum = 0;
    for (std::size_t at = 0; at < neighbours.size(); ++at) {
      neighbours[at].weight = std::exp(static_cast<float>(tempering) * network.scored[node][at].weight);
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

// Heavier links count as far as this slope says, and without a slope the weights are dropped.
void trust_weights(Network& network, double slope) {
  temper(network, network.weight_term ? 0 : std::min(slope, tuning::kMostTempering));
  if (slope > 0) return;
  network.scored = {};
  network.weight_term = false;
}

Model searched(Network network, WeightUse use, Run& run, Random& random) {
  auto kept = std::make_unique<Network>(std::move(network));
  JudgedPartition pilot = best_partition(*kept, run, random);
  return {std::move(kept), std::move(pilot), use};
}

// The search trusts the weights fully, and its counts guide the merges and splits. Afterwards the weights
// count only as far as its partition bears them out, and only once.
Model with_scores(Network network, bool own_term, Run& run, Random& random) {
  network.weight_term = own_term;
  temper(network, network.full_matrix() ? 1 : tuning::kMostTempering);
  Model model =
      searched(std::move(network), own_term ? WeightUse::kOwnModel : WeightUse::kCounts, run, random);
  const double slope = weights_at(*model.network, model.pilot.partition.labels()).slope;
  if (!own_term && slope >= tuning::kMostTempering) return model;
  trust_weights(*model.network, slope);
  if (slope == 0) model.weight_use = WeightUse::kIgnored;
  const double agreement = model.pilot.agreement;
  model.pilot = settled(*model.network, model.pilot.partition.labels(), run, random);
  model.pilot.agreement = agreement;
  return model;
}

bool fits_own_term(const Model& model) {
  // Among few links, chance alone gives a larger correlation.
  const double by_chance =
      tuning::kClearDeviations / std::sqrt(static_cast<double>(model.network->link_count()));
  return !model.network->weight_term || residual_correlation(*model.network, model.pilot.partition.labels()) <
                                            std::max(tuning::kMostWeightCorrelation, by_chance);
}

// A link that both ends have chosen counts for more.
Model by_strongest_links(const Graph& matrix, const Sides& sides, Run& run, Random& random) {
  // In a small matrix they would reach beyond the communities.
  const Graph strongest =
      choices_of_strongest(matrix, std::min(tuning::kStrongestLinks, 2 + linked_node_count(matrix) / 6));
  Network network = network_of(strongest, sides, WeightUse::kCounts, random);
  network.scored = {};
  return searched(std::move(network), WeightUse::kStrongest, run, random);
}

Model of_matrix(const Graph& matrix, const Sides& sides, Run& run, Random& random) {
  Network network(matrix, random);
  score_weights(network, matrix);
  Model own = with_scores(std::move(network), true, run, random);
  return own.pilot.structured() && fits_own_term(own) ? std::move(own)
                                                      : by_strongest_links(matrix, sides, run, random);
}

Model of_sparse_graph(const Graph& graph, const Sides& sides, Run& run, Random& random) {
  Network network = network_of(graph, sides, random);
  if (!score_weights(network, graph)) return searched(std::move(network), WeightUse::kNone, run, random);
  Model counted = with_scores(network, false, run, random);
  if (counted.pilot.structured() &&
      weights_at(network, counted.pilot.partition.labels()).evidence < counted.pilot.evidence)
    return counted;
  Model own = with_scores(std::move(network), true, run, random);
  // Uneven counts can pass for structure, which the term's evidence does not allow.
  return !own.pilot.structured() || fits_own_term(own) ? std::move(own) : std::move(counted);
}

// Residuals spread more at heavy nodes, which the weights' own term would take for communities.
Model of_excess(const Graph& excess, const Sides& sides, Run& run, Random& random) {
  Model model = is_matrix(excess) ? by_strongest_links(excess, sides, run, random)
                                  : searched(network_of(excess, sides, WeightUse::kCounts, random),
                                             WeightUse::kCounts, run, random);
  model.weight_use = WeightUse::kExcess;
  // Each fitted total gains half a nat by chance.
  model.pilot.evidence -= static_cast<double>(model.network->size()) / 2;
  return model;
}

// Similarities follow the nodes' totals too, where the communities differ in size, so the weights as given
// come first.
bool has_seen_past_totals(const Model& given, const PredictedWeights& predicted) {
  if (!given.pilot.structured()) return false;
  // The weights' own term can take nodes with like totals for a community.
  if (given.network->weight_term)
    return predicted.share_inside(given.pilot.partition) > tuning::kLeastExcessInside;
  // Each node's strongest links then lead to the same few.
  if (given.weight_use == WeightUse::kStrongest) return !predicted.explain_most();
  return given.weight_use == WeightUse::kIgnored;
}

}  // namespace

bool is_matrix(const Graph& graph) {
  return weights_differ(graph) && density_of(graph) > tuning::kDenseShare;
}

Network network_of(const Graph& graph, const Sides& sides, Random& random) {
  Network network =
      graph.has_negative_weights() ? Network(positive_links(graph), random) : Network(graph, random);
  network.take_sides(sides);
  if (graph.has_negative_weights()) network.repelled = repelling_links(graph, network);
  return network;
}

Network network_of(const Graph& graph, const Sides& sides, WeightUse use, Random& random) {
  const bool own_term = use >= WeightUse::kOwnModel;
  Network network = own_term && is_matrix(graph) ? Network(graph, random) : network_of(graph, sides, random);
  if (use < WeightUse::kCounts || !score_weights(network, graph)) return network;
  network.weight_term = own_term;
  trust_weights(network, tuning::kMostTempering);
  return network;
}

WeightUse count_weights(Network& network, const Graph& graph, const Labels& labels) {
  if (!score_weights(network, graph)) return WeightUse::kNone;
  trust_weights(network, weights_at(network, labels).slope);
  return network.scored.size() > 0 ? WeightUse::kCounts : WeightUse::kIgnored;
}

Model model_of_weights(const Graph& graph, const Sides& sides, Run& run, Random& random) {
  Model given =
      is_matrix(graph) ? of_matrix(graph, sides, run, random) : of_sparse_graph(graph, sides, run, random);
  if (!weights_differ(graph) || graph.has_negative_weights() ||
      density_of(graph, sides) < tuning::kDenseShare)
    return given;
  const PredictedWeights predicted(graph, sides);
  if (has_seen_past_totals(given, predicted)) return given;
  const Graph excess = predicted.links_in_excess();
  return excess.link_count() == 0 ? std::move(given) : of_excess(excess, sides, run, random);
}

}  // namespace mdmc::solvers
