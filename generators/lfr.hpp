// The LFR benchmark with overlapping nodes (Lancichinetti and Fortunato, Phys. Rev. E 80, 016118).
#pragma once

#include <cstdint>

#include "generators/benchmark.hpp"

namespace mdmc::generators {

struct LfrSettings {
  std::uint32_t nodes = 1000;
  double avg_degree = 15;
  std::uint32_t max_degree = 50;
  double degree_exponent = 2;
  double size_exponent = 1;
  std::uint32_t min_size = 20;
  std::uint32_t max_size = 100;
  std::uint32_t memberships = 2;  ///< o_m
  double overlap_fraction = 0;    ///< o_n / N
  double mu = 0.1;

  std::uint32_t overlapping_nodes() const;
  /// The sum of the community sizes.
  std::uint64_t membership_count() const;
};

/// Throws InputError with the violated constraint if no graph can have these settings.
void check(const LfrSettings& settings);

/// A simple graph, in time linear in its links, and the same for a seed on every platform. Unlucky draws are
/// repeated a bounded number of times, after which it throws InputError.
Benchmark generate_lfr(const LfrSettings& settings, std::uint64_t seed);

}  // namespace mdmc::generators
