// A start for the set model that overlaps cannot mislead, because it gives the communities to links, each of
// which has only one.
#pragma once

#include "core/solvers/auto/network.hpp"
#include "core/solvers/auto/run.hpp"

namespace mdmc::solvers {

struct LinkCommunities {
  Labels commonest;             ///< by node
  std::vector<double> volumes;  ///< the link ends of each community
};

/// The links' communities after a short run of a collapsed Gibbs sampler for Ball, Karrer and
/// Newman's link model, in which each link begins in the community of one of its ends. A link is offered only
/// the communities that its ends have, so memory is linear in the links however many there are.
LinkCommunities sample_link_communities(const Network& network, const Labels& start, Run& run,
                                        Random& random);

}  // namespace mdmc::solvers
