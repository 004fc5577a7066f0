// How much work to spend on a network. Nothing else in `auto` asks how large the network is, and no model
// depends on the answer.
#pragma once

#include <algorithm>
#include <bit>
#include <cmath>

#include "core/solvers/auto/tuning.hpp"

namespace mdmc::solvers {

class Budget {
 public:
  /// Small networks get more sweeps, which cost them next to nothing.
  explicit Budget(std::size_t links)
      : effort_(std::max(std::sqrt(tuning::kLinksAtLeastEffort /
                                   static_cast<double>(std::max(links, tuning::kSampleSize))),
                         1.0)) {}

  /// Rounds of what even the largest network must do twice.
  double patience() const { return 1 + effort_; }
  /// Rounds of work that goes on gaining, of which the largest network gets the `least`.
  int scaled(int least) const { return static_cast<int>(least * effort_); }
  /// Rounds, up to the `most`, of work that seldom gains. They fall to none as the network grows.
  int spare(int most) const { return std::min(most, static_cast<int>(effort_) - 1); }
  /// What a merge must gain to be made beside another into the same community, which its gain does not
  /// foresee. The others wait for the next round, which is cheap in a small network.
  double nats_worth_no_wait() const { return tuning::kClearNats * (1 - 1 / effort_); }
  /// What a rough cut of so many nodes must gain before it is tried in full. Naming their sides costs a bit
  /// each.
  double nats_worth_a_trial(std::size_t nodes) const {
    return static_cast<double>(nodes) / std::max(patience(), 4.0);
  }

  /// For the slowest mode of a walk among so many nodes. It must outgrow the noise of all of them.
  std::size_t walk_steps(std::size_t nodes) const {
    return std::bit_width(nodes) + static_cast<std::size_t>(patience());
  }

 private:
  double effort_;
};

}  // namespace mdmc::solvers
