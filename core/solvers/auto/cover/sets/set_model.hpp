// The overlapping model. Node i has a set C_i of communities and gives each a share s_i = 1/|C_i| of its
// degree d_i. The links between i and j are Poisson with mean
//
//   d_i d_j [ μ / 2D + s_i s_j Σ_{k ∈ C_i ∩ C_j} ρ_k / vol_k ],   vol_k = Σ_{n ∈ k} d_n s_n.
//
// A set's prior is a chance of its size, learnt for nodes of like degree, times the product of its
// communities' sizes, normalised, times the factor of pair_prior.hpp.
//
// An outlier has the empty set. All of its degree goes to the background, and not only the share μ.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <vector>

#include "core/solvers/auto/choice.hpp"
#include "core/solvers/auto/cover/sets/pair_prior.hpp"
#include "core/solvers/auto/model/link_likelihood.hpp"
#include "core/solvers/auto/network.hpp"

namespace mdmc::solvers {

/// The logarithm of a probability of 0, to which others can be added.
inline constexpr float kImpossible = -1e30F;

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
  Regularity(double inside_share, double dispersion)
      : per_inside_(static_cast<float>(1 / inside_share)),
        per_outside_(static_cast<float>(1 / (1 - inside_share))),
        narrowing_(static_cast<float>(1 / dispersion - 1)),
        log_dispersion_(static_cast<float>(std::log(dispersion))),
        log_exempt_(static_cast<float>(std::log(tuning::kIrregularShare))) {}

  bool active() const { return narrowing_ > 0; }

  /// Pearson's χ² against the usual inside share of the `degree`, evenly spread.
  float chi_squared(const Spread& spread, float degree) const {
    const float outside = degree - spread.inside;
    const float unevenness = spread.communities * spread.squares / (spread.sum * spread.sum + kTiny);
    return (spread.inside * spread.inside * unevenness * per_inside_ + outside * outside * per_outside_) *
               (1 / degree) -
           degree;
  }
  /// ln of the narrow density over the multinomial one. A few nodes are exempt, or one misplaced neighbour
  /// could pin a node.
  float log_factor(const Spread& spread, float degree) const {
    if (!active()) return 0;
    return std::max(-0.5F * (chi_squared(spread, degree) * narrowing_ + spread.communities * log_dispersion_),
                    log_exempt_);
  }

 private:
  float per_inside_ = 2;
  float per_outside_ = 2;
  float narrowing_ = 0;
  float log_dispersion_ = 0;
  float log_exempt_ = 0;
};

/// Where each membership brings links of its own, overlapping nodes have a smaller share of background links
/// than the others. These are the logarithms of one kind of node's shares over those of all nodes.
struct Mixing {
  float inside = 0;
  float outside = 0;
};

struct SetModel {
  /// Live totals; `links` is the last sweep's.
  std::vector<Block> blocks;
  std::vector<float> cohesion;  ///< ρ_k
  float chance_rate = 1;        ///< between two members; μ / 2D if there are no outliers
  float outside_share = 1;      ///< μ
  /// ln of a set's prior, less the ln sizes of its communities, by the node's degree class and the set's
  /// size; larger sets are barred.
  std::array<std::vector<float>, tuning::kDegreeClasses> log_size_prior;
  PairPrior pairs;
  bool overlapping = true;
  /// By degree class, for nodes with one community and with several.
  std::array<std::array<Mixing, 2>, tuning::kDegreeClasses> mixing;
  Regularity regularity;
  double dispersion = 1;  ///< the mean of `Regularity::chi_squared` for each degree of freedom

  /// What mixing and regularity add to the log likelihood of a node's links.
  float log_factor(const Spread& spread, float degree, std::size_t degree_class) const {
    const Mixing& own = mixing[degree_class][spread.communities > 1 ? 1 : 0];
    return spread.inside * own.inside + (degree - spread.inside) * own.outside +
           regularity.log_factor(spread, degree);
  }

  /// The mean number of links between two nodes with these sets, over the product of their degrees. So much
  /// of each community's volume is `out_of_reach`, but at most half.
  double link_rate(std::span<const std::uint32_t> own, std::span<const std::uint32_t> others,
                   double out_of_reach = 0) const {
    if (own.empty() || others.empty())
      return chance_rate / ((own.empty() ? outside_share : 1) * (others.empty() ? outside_share : 1));
    double shared = 0;
    for (const std::uint32_t community : own) {
      if (std::find(others.begin(), others.end(), community) != others.end())
        shared += cohesion[community] /
                  positive(std::max(blocks[community].volume - out_of_reach, blocks[community].volume / 2));
    }
    return chance_rate + shared / static_cast<double>(own.size() * others.size());
  }
};

}  // namespace mdmc::solvers
