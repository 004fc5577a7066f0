// In a dense table of counts, most of a weight follows from the totals of its two nodes, and the heaviest
// links all lead to the same few nodes. The communities lie in the excess over what the totals predict.
#pragma once

#include "core/solvers/auto/partition/partition.hpp"

namespace mdmc::solvers {

class PredictedWeights {
 public:
  /// Both must outlive this.
  PredictedWeights(const Graph& graph, const Sides& sides);

  /// Whether they explain over half of the variance of the weights' logarithms, on a sample of the links.
  bool explain_most() const;
  /// The excess inside the communities, as a share of the most that any choice of links could hold.
  double share_inside(const Partition& partition) const;
  /// Each with its Pearson residual for a weight.
  Graph links_in_excess() const;

 private:
  double predicted(const Link& link) const { return factors_[link.source] * factors_[link.target]; }
  double excess(const Link& link) const { return link.weight / unit_ - predicted(link); }
  std::size_t side(NodeId node) const { return sides_.empty() ? 0 : sides_[node]; }
  std::size_t other_side(NodeId node) const { return sides_.empty() ? 0 : 1 - sides_[node]; }
  void fit(const std::vector<double>& totals);

  const Graph& graph_;
  const Sides& sides_;
  double unit_;  ///< the heaviest weight, of which all are given as shares
  std::vector<double> factors_;
};

}  // namespace mdmc::solvers
