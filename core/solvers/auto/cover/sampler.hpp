// Draws the sets of the joint model, sweep after sweep, and counts how often each node holds each community.
#pragma once

#include "core/solvers/auto/cover/tallies.hpp"
#include "core/solvers/auto/run.hpp"

namespace mdmc::solvers {

class Sampler {
 public:
  Sampler(JointModel& model, Run& run, Random& random);

  /// With `exploration`, the prior starts out open to overlaps, and loses that over the sweeps.
  void burn_in(int sweeps, double exploration = 0);
  /// Sweeps until further sweeps would change next to no decision, or the budget is spent.
  Tallies sample();

  /// Gives each node its likeliest set, without the prior on regularity. Returns for each node minus the
  /// logarithm of that set's probability.
  std::vector<float> settle();

 private:
  /// `choose(node, choice)` returns the node's next state, once its options have been weighed.
  template <class Choose>
  void sweep(bool regular, int left, const Choose& choose);
  void draw(Tallies* tallies, int left);
  bool is_settled(const Tallies& tallies, int sweeps) const;

  JointModel& model_;
  Run& run_;
  Random& random_;
  std::vector<std::uint8_t> rest_;  ///< the sweeps until a node's next turn
};

}  // namespace mdmc::solvers
