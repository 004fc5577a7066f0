#include "core/solvers/auto/weights/excess.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>

#include "core/solvers/auto/weights/search.hpp"

namespace mdmc::solvers {
namespace {

/// The weights that the nodes' totals predict. All weights are given as shares of the heaviest.
class PredictedWeights {
 public:
  PredictedWeights(const Graph& graph, const Sides& sides)
      : graph_(graph),
        sides_(sides),
        unit_(std::ranges::max(graph.links(), {}, &Link::weight).weight),
        factors_(graph.node_count()) {
    std::vector<double> totals(graph.node_count());
    for_indices(totals.size(), kNodesPerPiece, [&](NodeId node) {
      for (std::size_t at = 0; at < graph.degree(node); ++at) totals[node] += graph.weight(node, at) / unit_;
    });
    fit(totals);
  }

  double predicted(const Link& link) const { return factors_[link.source] * factors_[link.target]; }
  double excess(const Link& link) const { return link.weight / unit_ - predicted(link); }

  /// Of the logarithms of the predicted and the real weights, on a sample of the links.
  double correlation() const {
    Random random(1);
    double x = 0;
    double y = 0;
    double xx = 0;
    double yy = 0;
    double xy = 0;
    constexpr double kLinks = 20'000;
    for (int drawn = 0; drawn < kLinks; ++drawn) {
      const Link& link = graph_.links()[random.below(graph_.link_count())];
      const double own = std::log(link.weight / unit_);
      const double theirs = std::log(predicted(link));
      x += own / kLinks;
      y += theirs / kLinks;
      xx += own * own / kLinks;
      yy += theirs * theirs / kLinks;
      xy += own * theirs / kLinks;
    }
    return (xy - x * y) / std::sqrt((xx - x * x) * (yy - y * y));
  }

  /// The excess inside the communities, as a share of the most that any choice of links could hold.
  double share_inside(const Partition& partition) const {
    Labels labels(graph_.node_count());
    std::vector<std::array<double, 2>> sums(partition.count());
    double inside = 0;
    for (NodeId at = 0; at < partition.labels().size(); ++at) {
      const NodeId node = partition.network().original[at];
      labels[node] = partition.labels()[at];
      inside -= factors_[node] * sums[labels[node]][other_side(node)];
      sums[labels[node]][side(node)] += factors_[node];
    }
    double most = 0;
    for (const Link& link : graph_.links()) {
      most += std::max(excess(link), 0.0);
      if (labels[link.source] == labels[link.target]) inside += link.weight / unit_;
    }
    return inside / most;
  }

 private:
  static constexpr std::size_t kNodesPerPiece = 64;

  std::size_t side(NodeId node) const { return sides_.empty() ? 0 : sides_[node]; }
  std::size_t other_side(NodeId node) const { return sides_.empty() ? 0 : 1 - sides_[node]; }

  // With one mode a node has no link to itself, so the factors that give each its total have no closed form.
  void fit(const std::vector<double>& totals) {
    constexpr int kRounds = 30;
    const double volume = std::reduce(totals.begin(), totals.end());
    for (NodeId node = 0; node < totals.size(); ++node)
      factors_[node] = totals[node] / std::sqrt(sides_.empty() ? volume : volume / 2);
    for (int round = 0; sides_.empty() && round < kRounds; ++round) {
      const double all = std::reduce(factors_.begin(), factors_.end());
      for (NodeId node = 0; node < totals.size(); ++node)
        factors_[node] = std::sqrt(factors_[node] * totals[node] / (all - factors_[node]));
    }
  }

  const Graph& graph_;
  const Sides& sides_;
  double unit_;
  std::vector<double> factors_;
};

// It takes no count or resolution from the options, which would otherwise change what the weights mean.
SearchedNetwork trial_search(const Graph& graph, bool residuals, const Run& run) {
  const Options plain{.seed = run.options.seed};
  Run trial(plain, run.hooks);
  trial.sides = run.sides;
  trial.residuals = residuals;
  Random random(derive_seed(plain.seed, 0));
  std::optional<SearchedNetwork> found =
      is_matrix(graph) ? search_plain_matrix(graph, trial, random) : std::nullopt;
  return found ? std::move(*found) : search_whole(graph, trial, random);
}

bool serves_as_it_is(const Graph& graph, const PredictedWeights& weights, const Run& run) {
  const bool follows_totals = weights.correlation() > tuning::kMostTotalsCorrelation;
  const bool two_mode = !run.sides.empty();
  if (follows_totals && two_mode) return false;
  if (!follows_totals && !two_mode) return true;
  // Similarities follow the totals too, where the communities differ in size, so a search must tell.
  const SearchedNetwork found = trial_search(graph, false, run);
  // The weights' own term can take nodes with like totals for a community.
  return found.best.structured() && (found.weight_use != WeightUse::kOwnModel ||
                                     weights.share_inside(found.best.partition) > tuning::kLeastExcessInside);
}

Graph links_in_excess(const Graph& graph, const PredictedWeights& weights) {
  // Rounding must neither make an excess nor break ties, or the unit of the weights would matter.
  constexpr double kRounding = 1e-6;
  std::vector<Link> links;
  for (const Link& link : graph.links()) {
    const double predicted = weights.predicted(link);
    const auto residual = static_cast<float>(weights.excess(link) / std::sqrt(predicted));
    if (weights.excess(link) > kRounding * predicted && std::isnormal(residual))
      links.push_back({link.source, link.target, residual});
  }
  return {graph.node_count(), std::move(links)};
}

// Each fitted total gains half a nat by chance, which the evidence knows nothing of.
bool has_clear_structure(const Graph& excess, const Run& run) {
  if (excess.link_count() == 0) return false;
  const SearchedNetwork found = trial_search(excess, true, run);
  return found.best.structured() && found.best.evidence > static_cast<double>(found.network->size()) / 2;
}

Graph without_weights(const Graph& graph) {
  std::vector<Link> links(graph.links().begin(), graph.links().end());
  for (Link& link : links) link.weight = 1;
  return {graph.node_count(), std::move(links)};
}

}  // namespace

std::optional<StandIn> stand_in_for_counts(const Graph& graph, const Run& run) {
  // Layers can tell what their sum does not.
  const bool layered = run.relations != nullptr && run.relations->parts.size() > 1;
  if (layered || !weights_differ(graph) || graph.has_negative_weights() ||
      density_of(graph, run.sides) < tuning::kTableDensity)
    return std::nullopt;
  const PredictedWeights weights(graph, run.sides);
  if (serves_as_it_is(graph, weights, run)) return std::nullopt;
  Graph excess = links_in_excess(graph, weights);
  if (has_clear_structure(excess, run)) return StandIn{std::move(excess), WeightUse::kExcess};
  // A given count or resolution must still be met as well as the weights allow.
  if (run.keeps_count() || run.options.resolution > 0) return std::nullopt;
  return StandIn{without_weights(graph), WeightUse::kIgnored};
}

}  // namespace mdmc::solvers
