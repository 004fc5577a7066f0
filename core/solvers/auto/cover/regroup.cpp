#include "core/solvers/auto/cover/regroup.hpp"

#include <algorithm>

#include "core/solvers/auto/partition/merge_split.hpp"
#include "core/solvers/auto/partition/search.hpp"

namespace mdmc::solvers {
namespace {

/// A node as the member of one of its communities. Each node's are numbered in a row.
struct Personas {
  std::vector<NodeId> first;  ///< by node
  std::vector<NodeId> node;
  Labels community;
};

Personas personas_of(const NodeSets& sets) {
  Personas personas;
  for (NodeId node = 0; node < sets.size(); ++node) {
    personas.first.push_back(static_cast<NodeId>(personas.node.size()));
    for (const std::uint32_t community : sets[node]) {
      personas.node.push_back(node);
      personas.community.push_back(community);
    }
  }
  return personas;
}

// A link goes to a community that its ends share, in proportion to their rates, and otherwise to any of their
// personas.
std::vector<Link> persona_links(const SetChain& chain, const Personas& personas, Random& random) {
  std::vector<Link> links;
  for_each_link(chain.network(), [&](NodeId node, const Neighbour& other) {
    const auto own = chain.sets()[node];
    const auto others = chain.sets()[other.node];
    std::pair<std::size_t, std::size_t> places{random.below(own.size()), random.below(others.size())};
    double rates = 0;
    for (std::size_t at = 0; at < own.size(); ++at) {
      const auto found = std::find(others.begin(), others.end(), own[at]);
      if (found == others.end()) continue;
      const double rate = chain.model().link_rate(own.subspan(at, 1), own.subspan(at, 1));
      rates += rate;
      if (random.uniform() * rates < rate) places = {at, found - others.begin()};
    }
    links.push_back({static_cast<NodeId>(personas.first[node] + places.first),
                     static_cast<NodeId>(personas.first[other.node] + places.second), other.weight});
  });
  return links;
}

// Links that other communities explain join the two sides of a fused community, so that cutting it loses a
// little among the personas, though it gains in the cover. A small graph can afford to try the likeliest cut.
std::optional<Labels> better_labels(Partition personas, bool may_lose, Run& run, Random& random) {
  const Network& network = personas.network();
  Improvement after = improve_partition(std::move(personas), 0, run, Random(random.bits()));
  if (after.regrouped) return std::move(after.labels);
  if (!may_lose) return std::nullopt;
  Partition cut(network, std::move(after.labels));
  if (split_communities(cut, {.least = 1}, random, Cuts::kEven) == 0) return std::nullopt;
  return cut.labels();
}

}  // namespace

std::optional<NodeSets> regrouped(const SetChain& chain, Run& run, Random& random) {
  const Personas personas = personas_of(chain.sets());
  const Network network(personas.node.size(), persona_links(chain, personas, random), random);
  Labels labels;
  for (const NodeId persona : network.original) labels.push_back(personas.community[persona]);
  const std::optional<Labels> better =
      better_labels({network, std::move(labels)}, chain.network().small(), run, random);
  if (!better) return std::nullopt;

  // Every node has a link, and so a persona in the network.
  NodeSets sets(chain.sets().size());
  std::vector<std::uint32_t> set;
  for (NodeId at = 0; at < network.size(); ++at) {
    const NodeId node = personas.node[network.original[at]];
    set.assign(sets[node].begin(), sets[node].end());
    if (std::find(set.begin(), set.end(), (*better)[at]) == set.end()) set.push_back((*better)[at]);
    sets.assign(node, set);
  }
  return sets;
}

}  // namespace mdmc::solvers
