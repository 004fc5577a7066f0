// Benchmarks with attributes, direction, two modes, layers or time. Each plants communities of equal size,
// whose nodes have `avg_degree` independent links, of which the share `mu` leaves their community.
#pragma once

#include "generators/benchmark.hpp"

namespace mdmc::generators {

struct EqualGroups {
  std::uint32_t nodes = 1000;
  std::uint32_t communities = 10;
  double avg_degree = 10;
  double mu = 0.4;
};

/// Each community has words of its own, and each node draws a few.
struct AttributedSettings : EqualGroups {
  std::uint32_t words = 20;       ///< for each node
  std::uint32_t vocabulary = 50;  ///< for each community
  double attribute_mu = 0.6;      ///< the share of a node's words that are drawn from all communities' alike
  double wrong_nodes = 0;         ///< the share of the nodes whose words are those of a random community
};

struct DirectedSettings : EqualGroups {
  double bias = 1;  ///< the share of the links between communities that lead from the earlier to the later
};

/// Each community has nodes of both sides.
struct TwoModeSettings : EqualGroups {
  double second_side = 0.3;  ///< its share of the nodes
};

/// Each layer has `avg_degree` links for each node.
struct LayeredSettings : EqualGroups {
  std::uint32_t layers = 3;
  std::uint32_t noise_layers = 0;  ///< further ones, without communities
  double tight_share = 1;          ///< of the communities that show in each layer
};

/// So has each step.
struct ChangingSettings : EqualGroups {
  std::uint32_t steps = 10;
  double moving = 0.03;          ///< the share of the nodes that change their community at each step
  std::uint32_t split_step = 0;  ///< at which the first community splits in two, counted from 1; 0 is never
  std::uint32_t merge_step = 0;  ///< at which the last two merge
};

/// Throws InputError with the violated constraint.
void check(const EqualGroups& settings);

/// In time linear in the links, and the same for a seed on every platform.
Benchmark generate(const AttributedSettings& settings, std::uint64_t seed);
Benchmark generate(const DirectedSettings& settings, std::uint64_t seed);
Benchmark generate(const TwoModeSettings& settings, std::uint64_t seed);
Benchmark generate(const LayeredSettings& settings, std::uint64_t seed);
Benchmark generate(const ChangingSettings& settings, std::uint64_t seed);

}  // namespace mdmc::generators
