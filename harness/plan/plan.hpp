// The trials of an experiment. A trial's seeds and key depend on what it is, never on its place in the list.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "harness/config/experiment.hpp"

namespace harness {

struct Trial {
  std::uint32_t network = 0;
  std::uint32_t instance = 0;
  std::uint32_t method = 0;
  std::uint32_t repeat = 0;
  std::uint64_t graph_seed = 0;
  std::uint64_t seed = 0;
  std::string key;
  bool traced = false;  ///< the first trial of a method with `trace` on each network setting
  double seconds = 0;   ///< a rough guess
  double bytes = 0;     ///< an estimate of its peak memory
};

/// By network, then method, instance and repeat.
std::vector<Trial> plan_trials(const Experiment& experiment);

/// Such as "CGS on lfr mu=0.3, graph 2, trial 1".
std::string describe(const Trial& trial, const Experiment& experiment);

/// The one that needs the most memory; null if there is none.
const Trial* largest_trial(const std::vector<const Trial*>& trials);

/// Share `index` of `count`, from 1.
struct Shard {
  std::size_t index = 1;
  std::size_t count = 1;

  /// Reads "I/N".
  static Shard parse(const std::string& text);
};

/// The plan's distinct trials in `count` shares of about equal cost, each with its longest trials first. The
/// shares depend on the plan alone, so shards that start at different times agree on them.
std::vector<std::vector<const Trial*>> share_out(const std::vector<Trial>& plan, std::size_t count);

}  // namespace harness
