#include "core/solvers/auto/choice/layers.hpp"

#include <algorithm>
#include <cmath>

#include "core/graph/relations.hpp"
#include "core/solvers/auto/choice/weights.hpp"
#include "core/solvers/auto/partition/restarts.hpp"

namespace mdmc::solvers {
namespace {

/// How a layer's positive links fall on the communities.
struct InsideShare {
  double links = 0;
  double inside = 0;
  double by_chance = 0;  ///< the share, were the other ends drawn from all layers' ends

  double share() const { return (inside + by_chance) / (links + 1); }
  /// How far it lies on the way from chance to all, give or take so many standard errors.
  double excess(double errors) const {
    return (share() + errors / (2 * std::sqrt(links + 1)) - by_chance) / positive(1 - by_chance);
  }
  double evidence() const {
    if (share() <= by_chance) return 0;
    return std::max(inside * std::log(share() / by_chance) +
                        (links - inside) * std::log((1 - share()) / (1 - by_chance)) -
                        std::log(links + 1) / 2,
                    0.0);
  }
};

std::vector<InsideShare> inside_shares(const Relations& layers, const Labels& labels) {
  const auto for_each_link_of = [&](const Relation& layer, const auto& visit) {
    for (const auto& [source, target, weight] : layer.links) {
      if (weight > 0 && labels[source] != kNoLabel && labels[target] != kNoLabel)
        visit(labels[source], labels[target]);
    }
  };
  std::vector<double> ends(labels.size());
  double all = 0;
  for (const Relation& layer : layers.parts)
    for_each_link_of(layer,
                     [&](std::uint32_t one, std::uint32_t other) { ++ends[one], ++ends[other], all += 2; });
  std::vector<InsideShare> shares(layers.parts.size());
  for_indices(shares.size(), 1, [&](std::size_t at) {
    InsideShare& own = shares[at];
    for_each_link_of(layers.parts[at], [&](std::uint32_t one, std::uint32_t other) {
      ++own.links;
      own.inside += one == other ? 1 : 0;
      own.by_chance += (ends[one] + ends[other]) / (2 * all);
    });
    own.by_chance /= positive(own.links);
  });
  return shares;
}

Labels labels_by_node(const Partition& partition, std::size_t node_count) {
  Labels labels(node_count, kNoLabel);
  for (NodeId node = 0; node < partition.labels().size(); ++node)
    labels[partition.network().original[node]] = partition.labels()[node];
  return labels;
}

std::vector<bool> layers_to_use(const Relations& layers, const Labels& labels) {
  const std::vector<InsideShare> shares = inside_shares(layers, labels);
  double best = 0;
  for (const InsideShare& own : shares) best = std::max(best, own.excess(-tuning::kClearDeviations));
  std::vector<bool> used;
  for (const InsideShare& own : shares) used.push_back(own.excess(1) >= tuning::kNoiseLayerExcess * best);
  return std::ranges::count(used, true) > 0 ? used : std::vector(used.size(), true);
}

// A node keeps its links in the other layers if it has no others.
Graph merged_layers(const Relations& layers, const std::vector<bool>& used, std::size_t node_count) {
  std::vector<bool> linked(node_count);
  for (std::size_t at = 0; at < used.size(); ++at) {
    for (const Link& link : used[at] ? layers.parts[at].links : std::span<const Link>())
      linked[link.source] = linked[link.target] = true;
  }
  std::vector<Relation> kept = layers.parts;
  for (std::size_t at = 0; at < used.size(); ++at)
    std::erase_if(kept[at].links, [&](const Link& link) {
      return !used[at] && link.weight > 0 && linked[link.source] && linked[link.target];
    });
  return merged_relations(kept, node_count);
}

// Noise can drown the merged links, so each layer that is thick enough to show communities by itself has a
// turn. Returns the labels of the one with the most evidence, or none if none has more than `to_beat`.
Labels labels_of_best_layer(const Data& data, const Sides& sides, double to_beat, Run& run, Random& random) {
  const std::size_t node_count = data.graph().node_count();
  Labels best;
  for (const Relation& layer : data.relations().parts) {
    if (2 * static_cast<double>(layer.links.size()) < tuning::kThickDegree * static_cast<double>(node_count))
      continue;
    const Network network = network_of(merged_relations({&layer, 1}, node_count), sides, random);
    if (network.size() == 0) continue;
    const JudgedPartition found = search_partition(network, run, Random(random.bits()));
    if (!found.structured() || found.evidence <= to_beat) continue;
    to_beat = found.evidence;
    best = labels_by_node(found.partition, node_count);
  }
  return best;
}

}  // namespace

Model model_of_layers(const Data& data, const Sides& sides, Run& run, Random& random) {
  const Relations& layers = data.relations();
  const std::size_t node_count = data.graph().node_count();
  const auto model_with = [&](std::vector<bool> used) {
    Model model = model_of_weights(merged_layers(layers, used, node_count), sides, run, random);
    model.layers_used = std::move(used);
    return model;
  };
  Model model = model_with(std::vector(layers.parts.size(), true));
  const double per_layer =
      model.pilot.structured() ? model.pilot.evidence / static_cast<double>(layers.parts.size()) : 0;
  Labels labels = labels_of_best_layer(data, sides, per_layer, run, random);
  if (labels.empty() && !model.pilot.structured()) return model;
  if (labels.empty()) labels = labels_by_node(model.pilot.partition, node_count);
  std::vector<bool> used = layers_to_use(layers, labels);
  return used == model.layers_used ? std::move(model) : model_with(std::move(used));
}

std::vector<double> layer_evidence(const Relations& layers, const std::vector<bool>& used,
                                   const Labels& labels) {
  std::vector<double> evidence;
  for (const InsideShare& own : inside_shares(layers, labels))
    evidence.push_back(used[evidence.size()] ? own.evidence() : 0);
  return evidence;
}

}  // namespace mdmc::solvers
