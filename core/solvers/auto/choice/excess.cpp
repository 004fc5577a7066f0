#include "core/solvers/auto/choice/excess.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>

namespace mdmc::solvers {

PredictedWeights::PredictedWeights(const Graph& graph, const Sides& sides)
    : graph_(graph),
      sides_(sides),
      unit_(std::ranges::max(graph.links(), {}, &Link::weight).weight),
      factors_(graph.node_count()) {
  constexpr std::size_t kNodesPerPiece = 64;
  std::vector<double> totals(graph.node_count());
  for_indices(totals.size(), kNodesPerPiece, [&](NodeId node) {
    for (std::size_t at = 0; at < graph.degree(node); ++at) totals[node] += graph.weight(node, at) / unit_;
  });
  fit(totals);
}

bool PredictedWeights::explain_most() const {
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
  return xy - x * y > std::sqrt((xx - x * x) * (yy - y * y) / 2);
}

double PredictedWeights::share_inside(const Partition& partition) const {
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

// With one mode a node has no link to itself, so the factors that give each its total have no closed form.
void PredictedWeights::fit(const std::vector<double>& totals) {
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

Graph PredictedWeights::links_in_excess() const {
  // Rounding must neither make an excess nor break ties, or the unit of the weights would matter.
  constexpr double kRounding = 1e-6;
  std::vector<Link> links;
  for (const Link& link : graph_.links()) {
    const double expected = predicted(link);
    const auto residual = static_cast<float>(excess(link) / std::sqrt(expected));
    if (excess(link) > kRounding * expected && std::isnormal(residual))
      links.push_back({link.source, link.target, residual});
  }
  return {graph_.node_count(), std::move(links)};
}

}  // namespace mdmc::solvers
