#include "core/solvers/auto/relations/layers.hpp"

#include <algorithm>
#include <numeric>

#include "core/graph/relations.hpp"
#include "core/solvers/auto/partition/restarts.hpp"

namespace mdmc::solvers {
namespace {

/// Where a listed link lies among a network's.
struct Listing {
  NodeId source;
  NodeId target;
  std::uint32_t place;  ///< in `neighbours.items()`, at the end with the lower number
  float weight;         ///< over the mean of its relation
};

std::vector<Listing> listings_of(const Relation& part, const Network& network, const Labels& renumbered) {
  const double mean = sum_over<double>(part.links.size(), [&](std::size_t at) {
    return part.links[at].weight / static_cast<double>(part.links.size());
  });
  std::vector<Listing> listings(part.links.size());
  for_indices(listings.size(), [&](std::size_t at) {
    const auto [source, target, weight] = part.links[at];
    const auto [low, high] = std::minmax({source, target});
    if (renumbered[low] == kNoLabel) return;
    const std::span<const Neighbour> around = network.neighbours[renumbered[low]];
    const auto found = std::ranges::lower_bound(
        around, high, {}, [&](const Neighbour& other) { return network.original[other.node]; });
    if (found == around.end() || found->node != renumbered[high]) return;
    listings[at] = {renumbered[source], renumbered[target],
                    static_cast<std::uint32_t>(&*found - network.neighbours.items().data()),
                    std::max(static_cast<float>(weight / mean), kTiny)};
  });
  std::erase_if(listings, [](const Listing& listing) { return listing.weight == 0; });
  return listings;
}

// Each link's count is divided among its listings, by their weights.
void share_counts(const Network& network, std::span<std::vector<Listing>> listings) {
  std::vector<float> listed(network.neighbours.items().size());
  for (const std::vector<Listing>& own : listings) {
    for (const Listing& link : own) listed[link.place] += link.weight;
  }
  for_indices(listings.size(), 1, [&](std::size_t at) {
    for (Listing& link : listings[at])
      link.weight *= network.neighbours.items()[link.place].weight / listed[link.place];
  });
}

NetworkLayer layer_of(std::span<const Listing> counted, const Network& network, bool directed, bool whole) {
  std::vector<double> sent(network.size());
  std::vector<double> degree(network.size());
  for (const Listing& link : counted) {
    sent[link.source] += link.weight;
    degree[link.source] += link.weight;
    degree[link.target] += link.weight;
  }
  NetworkLayer layer;
  for (NodeId node = 0; node < network.size(); ++node)
    layer.outward.push_back(directed ? static_cast<float>(sent[node] / positive(degree[node])) : 0.5F);
  if (network.two_mode) layer.outward = network.layers.front().outward;
  if (whole) return layer;
  layer.degree.assign(degree.begin(), degree.end());
  layer.neighbours = Lists<Neighbour>(network.size(), [&](const auto& add) {
    for (const Listing& link : counted) {
      add(link.source, {link.target, link.weight});
      add(link.target, {link.source, link.weight});
    }
  });
  return layer;
}

Cover cover_of(const Partition& partition) {
  Cover cover(partition.count());
  for (NodeId node = 0; node < partition.labels().size(); ++node)
    cover[partition.labels()[node]].push_back(partition.network().original[node]);
  return cover;
}

bool share_neighbour(const Graph& graph, NodeId one, NodeId other) {
  if (graph.degree(one) > graph.degree(other)) std::swap(one, other);
  return std::ranges::any_of(graph.neighbours(one), [&](NodeId next) {
    return std::ranges::binary_search(graph.neighbours(other), next);
  });
}

// Whether the ends of a layer's links share neighbours in the whole `graph` clearly more often than the ends
// of different links do. Noise does not, and a sample shows it without any search.
bool closes_triangles(const Relation& layer, const Graph& graph, Random& random) {
  const std::size_t samples = std::min(4 * tuning::kSampleSize, layer.links.size() / 4);
  const auto random_end = [&](const Link& link) { return random.below(2) == 0 ? link.source : link.target; };
  double closed = 0;
  double by_chance = 0;
  for (std::size_t made = 0; made < samples; ++made) {
    const Link& link = layer.links[random.below(layer.links.size())];
    const NodeId own = random_end(link);
    closed += share_neighbour(graph, link.source, link.target) ? 1 : 0;
    by_chance +=
        share_neighbour(graph, own, random_end(layer.links[random.below(layer.links.size())])) ? 1 : 0;
  }
  return closed - by_chance > 2 * tuning::kClearDeviations * std::sqrt(closed + by_chance);
}

}  // namespace

std::vector<NetworkLayer> layers_of(const Network& network, std::span<const Relation> parts, bool directed) {
  std::size_t node_count = std::ranges::max(network.original) + 1;
  for (const Relation& part : parts) {
    for (const Link& link : part.links)
      node_count = std::max<std::size_t>(node_count, std::max(link.source, link.target) + 1);
  }
  Labels renumbered(node_count, kNoLabel);
  for (NodeId node = 0; node < network.size(); ++node) renumbered[network.original[node]] = node;
  std::vector<std::vector<Listing>> listings;
  for (const Relation& part : parts) listings.push_back(listings_of(part, network, renumbered));
  share_counts(network, listings);
  std::vector<NetworkLayer> layers;
  for (std::vector<Listing>& own : listings) {
    if (!own.empty())
      layers.push_back(layer_of(std::exchange(own, {}), network, directed, parts.size() == 1));
  }
  return layers;
}

SearchedNetwork with_relations(SearchedNetwork merged, Run& run, Random& random) {
  if (run.relations == nullptr || merged.network->full_matrix()) return merged;
  // The layers stand in the same network, and give way again if they add nothing.
  Network* const network = merged.network.get();
  std::vector<NetworkLayer> former =
      std::exchange(network->layers, layers_of(*network, run.relations->parts, run.relations->directed));
  JudgedPartition best{Partition(*network, merged.best.partition.labels()), 0, merged.best.supported_count,
                       merged.best.agreement};
  settle_again(best, run, random);
  // Where the merged links say little, their partition is a poor start.
  if (network->small() || !merged.best.structured() || merged.best.evidence < best.evidence / 2) {
    JudgedPartition fresh = best_partition(*network, run, random);
    if (fresh.evidence > best.evidence) best = std::move(fresh);
  }
  const double to_beat =
      merged.best.evidence + tuning::kLeastGain * std::abs(merged.best.evidence) + tuning::kClearNats;
  if (best.evidence >= to_beat) return {std::move(merged.network), std::move(best), merged.weight_use};
  network->layers = std::move(former);
  return merged;
}

double layer_evidence(const Relation& layer, const Cover& cover, std::size_t node_count) {
  if (layer.links.empty()) return 0;
  Random random(1);
  const Network network(merged_relations({&layer, 1}, node_count), random);
  const Lists<std::uint32_t> by_node = communities_by_node(cover, node_count);
  Labels labels;
  for (const NodeId node : network.original)
    labels.push_back(by_node[node].empty() ? static_cast<std::uint32_t>(cover.size())
                                           : by_node[node].front());
  const Partition partition(network, std::move(labels), link_terms());
  return partition.objective().assortative() ? std::max(partition.value(), 0.0) : 0;
}

std::vector<bool> telling_layers(const Relations& layers, const Graph& graph, Run& run) {
  Random sampling(run.options.seed);
  if (std::ranges::all_of(layers.parts,
                          [&](const Relation& layer) { return closes_triangles(layer, graph, sampling); }))
    return std::vector(layers.parts.size(), true);
  const std::size_t node_count = graph.node_count();
  const Options once{.restarts = 1};
  Run trial(once, run.hooks);
  trial.sides = run.sides;
  Random random(derive_seed(run.options.seed, 0));
  std::vector<bool> telling;
  std::vector<Relation> structured;
  Cover latest;  // spares most layers a search of their own
  for (const Relation& layer : layers.parts) {
    telling.push_back(!latest.empty() && layer_evidence(layer, latest, node_count) > tuning::kClearNats);
    if (telling.back() || layer.links.empty()) continue;
    const SearchedNetwork found = search_whole(merged_relations({&layer, 1}, node_count), trial, random);
    telling.back() = found.best.structured();
    if (telling.back()) latest = cover_of(found.best.partition);
  }
  if (std::ranges::count(telling, telling.front()) == std::ssize(telling))
    return std::vector(telling.size(), true);
  for (std::size_t at = 0; at < telling.size(); ++at) {
    if (telling[at]) structured.push_back(layers.parts[at]);
  }
  const Cover cover =
      cover_of(search_whole(merged_relations(structured, node_count), trial, random).best.partition);
  for (std::size_t at = 0; at < telling.size(); ++at)
    telling[at] = telling[at] || layer_evidence(layers.parts[at], cover, node_count) > tuning::kClearNats;
  run.count(trial.link_updates());
  return telling;
}

}  // namespace mdmc::solvers
