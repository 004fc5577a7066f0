// The second stage of `auto`: Gibbs sampling of each node's set of communities.
#pragma once

#include <cstddef>
#include <memory>
#include <vector>

#include "core/solvers/auto/set_chain.hpp"
#include "mdmc/detect.hpp"

namespace mdmc::solvers {

using Memberships = std::vector<std::vector<Membership>>;

/// A chain from `start` after its burn-in, whose length `effort` scales.
std::unique_ptr<SetChain> burn_in(const Network& network, const Labels& start, bool keep_count, double effort,
                                  const Hooks& hooks, Random& random);

/// For each node, the communities that it held in any sample, with the share of samples in which it did.
Memberships sample_memberships(SetChain& chain, double effort, Random& random);

}  // namespace mdmc::solvers
