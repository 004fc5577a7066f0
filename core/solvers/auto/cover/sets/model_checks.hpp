// Whether a graph looks like one that the set model would generate.
#pragma once

#include "core/solvers/auto/cover/sets/set_chain.hpp"

namespace mdmc::solvers {

/// The share of the links outside all communities that bunch on pairs of communities, far beyond what one
/// background rate gives. It is about 0 unless the communities form larger groups.
double nesting(const SetChain& chain);

/// Random paths of two links, with the number of them that a third link closes.
class PathSample {
 public:
  PathSample(const Network& network, Random random);
  /// How many times more triangles the graph has than the chain's model predicts.
  double triangle_excess(const SetChain& chain) const;
  /// Its standard error, as a share of it.
  double error() const { return 1 / std::sqrt(closed_); }

 private:
  struct Path {
    NodeId centre;
    Neighbour one;
    Neighbour other;
  };
  std::vector<std::vector<Path>> shares_;
  double closed_ = 1;
};

/// That error where a tenth of the paths or more are closed.
inline constexpr double kTriangleError = 0.01;

}  // namespace mdmc::solvers
