// The likelihood of the links' weights, given which links there are (Aicher, Jacobs and Clauset 2015). Their
// scores are normal, with one mean inside communities and a lower one between them. So weights count as far
// as those two means differ, and not at all if they do not.
#pragma once

#include <cmath>

#include "core/solvers/auto/guards.hpp"
#include "core/solvers/auto/network.hpp"

namespace mdmc::solvers {

/// Some links, and the sum of their scores.
struct ScoreSum {
  double links = 0;
  double scores = 0;

  void add(double score, double sign = 1) {
    links += sign;
    scores += sign * score;
  }
  ScoreSum& operator+=(const ScoreSum& more) {
    links += more.links;
    scores += more.scores;
    return *this;
  }
  friend ScoreSum operator+(ScoreSum a, const ScoreSum& b) { return a += b; }
  friend ScoreSum operator-(const ScoreSum& a, const ScoreSum& b) {
    return {a.links - b.links, a.scores - b.scores};
  }
};

/// Sums each link of `scored` once, if `counts(node, other)`.
template <class Counts>
ScoreSum sum_scores(const Lists<Neighbour>& scored, const Counts& counts) {
  return sum_over<ScoreSum>(scored.size(), [&](NodeId node) {
    ScoreSum sum;
    for (const auto [other, score] : scored[node]) {
      if (other < node && counts(node, other)) sum.add(score);
    }
    return sum;
  });
}

/// A link's log odds of lying inside a community rise by `slope` × (its score − `middle`).
struct WeightFit {
  double slope = 0;
  double middle = 0;
  double evidence = 0;  ///< the log likelihood against that of one mean, less the cost of the second mean
};

/// All zero unless the second mean is worth its cost. The scores' whole variance is taken to be 1, as it
/// would be without ties, so that a few heavy links among equal ones do not pass for outliers.
inline WeightFit fit_weights(const ScoreSum& inside, const ScoreSum& all) {
  const ScoreSum outside = all - inside;
  if (inside.links < 1 || outside.links < 1) return {};
  const double inside_mean = inside.scores / inside.links;
  const double outside_mean = outside.scores / outside.links;
  const double gap = inside_mean - outside_mean;
  const double explained = gap * gap * (inside.links / all.links) * (outside.links / all.links);
  const double variance = floored_rate(1 - explained);
  const double evidence = -(all.links * std::log(variance) + std::log(all.links)) / 2;
  if (gap <= 0 || evidence <= 0) return {};
  return {gap / variance, (inside_mean + outside_mean) / 2, evidence};
}

}  // namespace mdmc::solvers
