// Small graphs for the solvers' tests.
#pragma once

#include <cstdlib>
#include <vector>

#include "core/support/random.hpp"
#include "mdmc/graph.hpp"

namespace mdmc {

/// MDMC_TEST_SEED shifts the seeds, to show that a statistical test does not rest on lucky ones.
inline std::uint64_t seed_for(std::uint64_t seed) {
  const char* const shift = std::getenv("MDMC_TEST_SEED");
  return seed + (shift != nullptr ? 1000 * std::strtoull(shift, nullptr, 10) : 0);
}

/// `weight(a, b)` is 0 where there is no link.
template <class Weight>
Graph graph_of(NodeId nodes, const Weight& weight) {
  std::vector<Link> links;
  for (NodeId a = 0; a < nodes; ++a) {
    for (NodeId b = a + 1; b < nodes; ++b) {
      if (const double value = weight(a, b); value != 0) links.push_back({a, b, value});
    }
  }
  return {nodes, links};
}

inline Graph small_graph(bool weighted) {
  Random random(2);
  return graph_of(60, [&](NodeId a, NodeId b) {
    const double weight = weighted ? 0.5 + 2 * random.uniform() : 1;
    return random.uniform() < (a % 3 == b % 3 ? 0.5 : 0.05) ? weight : 0;
  });
}

}  // namespace mdmc
