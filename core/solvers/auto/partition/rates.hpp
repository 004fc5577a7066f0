// The prior on communities' link rates, which both stages of `auto` share.
#pragma once

#include <vector>

#include "core/solvers/auto/tuning.hpp"

namespace mdmc::solvers {

/// What the likelihood needs to know of a community.
struct Block {
  double size = 0;
  double volume = 0;  ///< its members' degrees
  double links = 0;   ///< the links that it explains

  Block& operator+=(const Block& other) {
    size += other.size;
    volume += other.volume;
    links += other.links;
    return *this;
  }
  Block& operator-=(const Block& other) { return *this += {-other.size, -other.volume, -other.links}; }
  friend Block operator+(Block a, const Block& b) { return a += b; }
  friend Block operator-(Block a, const Block& b) { return a -= b; }
};

/// A community's cohesion ρ is the share of its volume that it explains: it has Poisson(ρ volume / 2) links.
/// Cohesions are gamma-distributed, with a mean and a shape that are learnt from the graph.
struct CohesionPrior {
  /// The first power of two at which a cohesion of 0 is not the likeliest.
  static constexpr double kLeastShape = 2;

  double mean = tuning::kFirstInsideShare;
  double shape = kLeastShape;

  /// Maximises the marginal likelihood of the non-empty blocks, over shapes that are powers of two, by
  /// climbing from `first_shape`.
  static CohesionPrior fitted_to(const std::vector<Block>& blocks, double first_shape = kLeastShape);

  double posterior_mean(const Block& block) const {
    return mean * (shape + block.links) / (shape + mean * block.volume / 2);
  }

  /// The log likelihood of a block's links with its cohesion integrated out, each link's rate being measured
  /// against that of a random graph of volume `graph_volume`.
  double log_marginal(const Block& block, double graph_volume) const;
};

}  // namespace mdmc::solvers
