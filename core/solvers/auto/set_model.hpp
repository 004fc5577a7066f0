// The overlapping model. Node i has a set C_i of communities and gives each a share s_i = 1/|C_i| of its
// degree d_i. The links between i and j are Poisson with mean
//
//   d_i d_j [ μ / 2D + s_i s_j Σ_{k ∈ C_i ∩ C_j} ρ_k / vol_k ],   vol_k = Σ_{n ∈ k} d_n s_n.
//
// A set's prior is a chance of its size, learnt for nodes of like degree, times the product of its
// communities' sizes, normalised. Two learnt factors correct a node's likelihood where links are not
// independent: Regularity and Clumping.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <vector>

#include "core/solvers/auto/choice.hpp"
#include "core/solvers/auto/network.hpp"
#include "core/solvers/auto/rates.hpp"

namespace mdmc::solvers {

/// How a node's links fall on a set of communities.
struct Spread {
  float communities = 0;
  float inside = 0;  ///< links to nodes that share any of them
  float sum = 0;     ///< of the links to each community
  float squares = 0;
};

/// In some graphs every node keeps nearly the same share of its links inside its communities, and spreads
/// them evenly, much more so than independent links would. Where the measured dispersion φ is below 1, this
/// factor narrows the multinomial spread of a node's links to match.
class Regularity {
 public:
  Regularity() = default;
  /// `irregular` is the share of nodes that are exempt; without them, one misplaced neighbour could pin a
  /// node.
  Regularity(double inside_share, double dispersion, double irregular)
      : per_inside_(static_cast<float>(1 / inside_share)),
        per_outside_(static_cast<float>(1 / (1 - inside_share))),
        narrowing_(static_cast<float>(1 / dispersion - 1)),
        log_dispersion_(static_cast<float>(std::log(dispersion))),
        log_irregular_(static_cast<float>(std::log(irregular))) {}

  bool active() const { return narrowing_ > 0; }

  /// Pearson's χ² against the usual inside share of the `degree`, evenly spread.
  float chi_squared(const Spread& spread, float degree) const {
    const float outside = degree - spread.inside;
    const float unevenness = spread.communities * spread.squares / (spread.sum * spread.sum + 1e-30F);
    return (spread.inside * spread.inside * unevenness * per_inside_ + outside * outside * per_outside_) *
               (1 / degree) -
           degree;
  }
  /// ln of the narrow density over the multinomial one.
  float log_ratio(const Spread& spread, float degree) const {
    return -0.5F * (chi_squared(spread, degree) * narrowing_ + spread.communities * log_dispersion_);
  }
  float log_factor(const Spread& spread, float degree) const {
    return active() ? std::max(log_ratio(spread, degree), log_irregular_) : 0;
  }

 private:
  float per_inside_ = 2;
  float per_outside_ = 2;
  float narrowing_ = 0;
  float log_dispersion_ = 0;
  float log_irregular_ = 0;
};

/// Real background links come in clumps: a node's few outside links often all lead to one community that it
/// is no member of. Their count is taken to be negative binomial, so that a clump need not be a membership.
struct Clumping {
  float excess = 0;  ///< the variance of a count with mean m is m + excess m²

  /// ln of the negative binomial probability of `links` over the Poisson one, by Stirling's formula.
  float log_ratio(float links, float expected) const {
    const float shape = 1 / excess;
    return std::max(0.0F, (shape + links - 0.5F) * fast_log(1 + links * excess) - links -
                              (shape + links) * fast_log(1 + expected * excess) + expected);
  }
};

struct SetModel {
  /// Live totals; `links` is the last sweep's.
  std::vector<Block> blocks;
  std::vector<double> sole_volume;  ///< of the members that are in no other community
  std::vector<float> cohesion;      ///< ρ_k
  float chance_rate = 1;            ///< μ / 2D
  /// ln of a set's prior, less the ln sizes of its communities, by the node's degree class and the set's
  /// size; larger sets are barred.
  std::array<std::vector<float>, kDegreeClasses> log_size_prior;
  bool overlapping = true;
  float trust = 1;  ///< the weight of the log likelihood: below 1 where links are not independent
  Regularity regularity;
  Clumping clumping;
};

}  // namespace mdmc::solvers
