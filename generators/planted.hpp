// A planted overlapping block model that differs from LFR where it matters to a detector: links are
// independent, communities differ in density, and a node's degree grows with its memberships.
#pragma once

#include <cstdint>

#include "generators/benchmark.hpp"

namespace mdmc::generators {

struct PlantedSettings {
  std::uint32_t nodes = 1000;
  std::uint32_t communities = 20;  ///< 0 gives a random graph without communities
  double avg_degree = 15;
  double mu = 0.2;  ///< the share of links that fall between any two nodes
  double overlap_fraction = 0.2;
  std::uint32_t memberships = 2;  ///< an overlapping node has from 2 to this many
  /// Each spread is the ratio of the largest to the smallest value, which are log-uniform in between.
  double size_spread = 4;
  double density_spread = 3;  ///< of a member's mean degree inside a community
  double degree_spread = 1;   ///< of the nodes' own propensity to link
};

/// Throws InputError with the violated constraint.
void check(const PlantedSettings& settings);

/// In time linear in the links, and the same for a seed on every platform. Repeated links are dropped, so
/// dense communities fall short of `avg_degree`.
Benchmark generate_planted(const PlantedSettings& settings, std::uint64_t seed);

}  // namespace mdmc::generators
