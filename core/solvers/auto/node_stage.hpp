// The second stage of `auto`: Gibbs sampling of each node's set of communities under the model of
// set_model.hpp, whose parameters are fitted again after each sweep.
#pragma once

#include <cstddef>
#include <vector>

#include "core/solvers/auto/network.hpp"
#include "core/solvers/auto/node_sets.hpp"
#include "mdmc/detect.hpp"

namespace mdmc::solvers {

struct NodeStageSettings {
  std::size_t communities = 0;
  std::size_t burn_in = 0;
  std::size_t samples = 0;
  /// Pins one node in each community, so that none empties and no two become the same.
  bool keep_count = false;
};

/// For each node, the communities that it held in any sample, with the share of samples in which it did.
/// `start` gives each node one community.
std::vector<std::vector<Membership>> sample_memberships(const Network& network, NodeSets start,
                                                        const NodeStageSettings& settings, const Hooks& hooks,
                                                        Random random);

}  // namespace mdmc::solvers
