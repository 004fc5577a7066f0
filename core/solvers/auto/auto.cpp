// `auto`: a search for the best partition, which settles K, and then inference of each node's communities.
#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <numeric>
#include <optional>

#include "core/graph/structure.hpp"
#include "core/solvers/auto/cover_search.hpp"
#include "core/solvers/auto/search.hpp"
#include "core/solvers/result.hpp"
#include "core/solvers/table.hpp"
#include "mdmc/error.hpp"

namespace mdmc::solvers {
namespace {

/// Small graphs get more sweeps and restarts, since those cost them next to nothing.
double effort_for(const Graph& graph) {
  constexpr double kLinksAtLeastEffort = 400000;
  constexpr double kMostEffort = 32;
  return std::clamp(std::sqrt(kLinksAtLeastEffort / static_cast<double>(graph.link_count())), 1.0,
                    kMostEffort);
}

Labels starting_labels(const Graph& graph, const Network& network, const Options& options, const Hooks& hooks,
                       Random& random) {
  constexpr std::size_t kNodesPerCommunity = 16;
  constexpr std::size_t kMostMdmcCommunities = 256;
  const std::size_t communities =
      std::min(network.size(), std::max(kNodesPerCommunity, network.size() / kNodesPerCommunity));
  Labels labels(network.size());
  if (options.start == Start::kSingletons) {
    std::iota(labels.begin(), labels.end(), 0U);
  } else if (options.start == Start::kRandom) {
    for (std::uint32_t& label : labels) label = random.below(communities);
  } else {
    labels = mdmc_labels(graph, network, std::min(communities, kMostMdmcCommunities), hooks, random);
  }
  return labels;
}

SearchResult best_of_restarts(const Graph& graph, const Network& network, const Options& options,
                              const Hooks& hooks, Random& random) {
  const double effort = effort_for(graph);
  std::vector<std::optional<SearchResult>> searches(
      options.restarts > 0 ? options.restarts : static_cast<std::size_t>(std::ceil(effort / 3)));
  const std::uint64_t seed = random.bits();
  tbb::parallel_for(std::size_t{0}, searches.size(), [&](std::size_t restart) {
    Random own(derive_seed(seed, restart));
    Labels labels = starting_labels(graph, network, options, hooks, own);
    searches[restart] = search_partition(network, std::move(labels), effort, options, hooks, own);
  });
  SearchResult best = std::move(*searches.front());
  for (std::optional<SearchResult>& search : std::span(searches).subspan(1)) {
    best.sweeps += search->sweeps;
    if (search->evidence > best.evidence)
      best = {std::move(search->partition), search->evidence, best.sweeps};
  }
  return best;
}

// Memberships held in most samples; failing that, the likeliest one, if it is at all likely.
void keep_likely(std::vector<Membership>& held) {
  constexpr double kLikely = 0.5;
  constexpr double kPlausible = 0.3;
  const Membership best = *std::max_element(
      held.begin(), held.end(),
      [](const Membership& a, const Membership& b) { return a.probability < b.probability; });
  std::erase_if(held, [&](const Membership& membership) { return membership.probability <= kLikely; });
  if (held.empty() && best.probability >= kPlausible) held.push_back(best);
}

// A link goes to the community that its ends share and that gives it the highest rate: the smallest.
Result finish(const Graph& graph, Memberships memberships, std::size_t community_count) {
  Result result = assemble_result(std::move(memberships), {}, community_count);
  result.component.clear();
  const Lists<std::uint32_t> by_node = communities_by_node(result.cover, graph.node_count());
  result.link_community.resize(graph.link_count());
  tbb::parallel_for(std::size_t{0}, graph.link_count(), [&](std::size_t link) {
    const auto source = by_node[graph.links()[link].source];
    const auto target = by_node[graph.links()[link].target];
    const auto shared = std::find_first_of(source.rbegin(), source.rend(), target.begin(), target.end());
    result.link_community[link] = shared == source.rend() ? kNoCommunity : *shared;
  });
  return result;
}

Result sampled_result(const Graph& graph, SetChain& chain, Random& random) {
  const Network& network = chain.network();
  Memberships sampled = sample_memberships(chain, effort_for(graph), random);
  Memberships memberships(graph.node_count());
  for (NodeId node = 0; node < network.size(); ++node) {
    keep_likely(sampled[node]);
    memberships[network.original[node]] = std::move(sampled[node]);
  }
  Result result = finish(graph, std::move(memberships), chain.model().blocks.size());
  result.link_updates = chain.sweeps() * graph.link_count();
  return result;
}

Result components_as_communities(const Graph& graph) {
  const Cover components = connected_components(graph);
  Memberships memberships(graph.node_count());
  for (CommunityId component = 0; component < components.size(); ++component) {
    if (components[component].size() == 1) continue;
    for (const NodeId node : components[component]) memberships[node] = {{component, 1}};
  }
  return finish(graph, std::move(memberships), components.size());
}

Result from_partition(const Graph& graph, const Partition& partition, const Options& options,
                      const Hooks& hooks, Random& random) {
  const Network& network = partition.network();
  if (!options.node_stage) {
    Memberships memberships(graph.node_count());
    for (NodeId node = 0; node < network.size(); ++node)
      memberships[network.original[node]] = {{partition.labels()[node], 1}};
    return finish(graph, std::move(memberships), partition.count());
  }
  const double effort = effort_for(graph);
  auto chain = burn_in(network, partition.labels(), options.communities > 0, effort, hooks, random);
  chain = search_cover(graph, std::move(chain), effort, options, hooks, random);
  return sampled_result(graph, *chain, random);
}

}  // namespace

Result solve_auto(const Graph& graph, const Options& options, const Hooks& hooks) {
  Random random(options.seed);
  const Network network(graph, random);
  if (options.communities > network.size()) {
    throw InputError(fmt::format("{} communities were asked for, but only {} nodes have links; ask for fewer",
                                 options.communities, network.size()));
  }
  const SearchResult search = best_of_restarts(graph, network, options, hooks, random);
  const bool structured =
      search.partition.count() > 1 && search.partition.assortative() && search.evidence > 0;
  Result result = structured || options.communities > 0
                      ? from_partition(graph, search.partition, options, hooks, random)
                      : components_as_communities(graph);
  result.structure_found = structured;
  result.evidence = search.evidence;
  result.link_updates += search.sweeps * graph.link_count();
  return result;
}

Result refine(const Graph& graph, Result start, const Options& options, const Hooks& hooks) {
  Random random(derive_seed(options.seed, 1));
  const Network network(graph, random);
  const auto chain = burn_in(network, main_labels(network, start), false, effort_for(graph), hooks, random);
  Result result = sampled_result(graph, *chain, random);
  result.component_given_node = std::move(start.component_given_node);
  result.trace = std::move(start.trace);
  result.link_updates += start.link_updates;
  return result;
}

}  // namespace mdmc::solvers
