#include "core/solvers/auto/levels/scales.hpp"

#include <algorithm>
#include <atomic>
#include <cmath>
#include <numeric>

#include "core/solvers/auto/levels/dendrogram.hpp"
#include "core/solvers/auto/levels/insides.hpp"

namespace mdmc::solvers {
namespace {

Labels merged_in(GroupGraph& graph, Labels labels, double scaled_resolution) {
  const Labels merged = coarsen(graph, scaled_resolution);
  for (std::uint32_t& label : labels) label = merged[label];
  return labels;
}

// Where links follow distance, as in nearest-neighbour and citation graphs, the evidence goes on rising as
// the communities are cut into patches, but ever more slowly, while the modularity falls.
double merit(double modularity, double evidence, double entropy) {
  return modularity * std::pow(std::max(evidence, 0.0) / positive(entropy), tuning::kEvidenceExponent);
}

// Whether the cuts at this resolution add more than the `most` entropy. The first few communities often tell.
bool is_cut(const Grouping& grouping, const Labels& labels, double resolution, double most) {
  const double volume = grouping.network().volume;
  std::atomic<double> added = 0;
  return Insides(grouping, labels).any_of([&](GroupGraph graph, std::span<const NodeId> nodes) {
    const double share = std::reduce(graph.mass.begin(), graph.mass.end(), 0.0) / volume;
    std::vector<float> whole(1 + labels[nodes.back()] - labels[nodes.front()]);
    for (NodeId at = 0; at < nodes.size(); ++at)
      whole[labels[nodes[at]] - labels[nodes.front()]] += graph.mass[at];
    coarsen(graph, resolution / volume);
    return (added += share * (entropy_of(graph.mass) - entropy_of(whole))) > most;
  });
}

// Patches are cut or merged at every resolution, while true communities last over several. These do if
// nothing cuts them at twice the lowest resolution at which they stay apart.
bool lasts(const Grouping& grouping, const Labels& labels, const Dendrogram& above) {
  const double least = grouping.entropy(labels) - tuning::kNoEntropy;
  const auto apart =
      std::ranges::count_if(above.steps, [&](const MergeStep& step) { return step.entropy > least; });
  return apart > 1 &&
         !is_cut(grouping, labels, above.steps[apart - 2].resolution, above.steps[apart - 2].entropy - least);
}

// How much of the data's evidence comes from which pairs are linked.
double links_share(const Partition& searched) {
  const Network& network = searched.network();
  if (network.links_alone()) return 1;
  const double of_links = Partition(network, searched.labels(), link_terms()).value();
  const double of_all = Partition(network, searched.labels(), data_terms()).value();
  return of_all > 0 ? std::clamp(of_links / of_all, tuning::kLeastLinksShare, 1.0) : 1;
}

}  // namespace

std::optional<Network> links_as_terms_see_them(const Partition& searched) {
  const Network& network = searched.network();
  if (network.links_alone()) return std::nullopt;
  const Labels& labels = searched.labels();
  const auto between = static_cast<float>(links_share(searched));
  Network seen = network;
  for_indices(seen.size(), [&](NodeId node) {
    for (std::size_t at = 0; at < seen.neighbours[node].size(); ++at) {
      auto& [other, count] = seen.neighbours[node][at];
      if (network.weight_term) count = std::exp(network.scored[node][at].weight);
      count *= labels[other] == labels[node] ? 1 : between;
    }
  });
  seen.sum_degrees();
  seen.weight_term = false;
  seen.scored = {};
  seen.repelled = {};
  seen.features = nullptr;
  return seen;
}

Labels at_resolution(const Grouping& grouping, const Partition& start, double resolution, Run& run) {
  const Network& network = start.network();
  const double scaled = resolution / grouping.network().volume;
  // Attributes hold a community together where its links are few, so the links cut it only as far as they
  // tell.
  const double cutting = scaled * (network.features != nullptr ? links_share(start) : 1);
  GroupGraph inside = grouping.within(start.labels());
  Labels labels = coarsen(inside, 2 * cutting);
  labels = merged_in(inside, std::move(labels), cutting);
  GroupGraph between = grouping.between(labels);
  labels = merged_in(between, std::move(labels), scaled);
  run.count(2 * network.link_count());
  // The model has placed these nodes better than modularity would.
  if (compacted(labels) == compacted(start.labels())) return labels;
  if (network.features == nullptr) {
    grouping.move_nodes(labels, resolution);
    return labels;
  }
  Partition moved(network, compacted(std::move(labels)));
  move_greedily(moved, tuning::kFewSweeps, run);
  return moved.labels();
}

double merit_of(const Grouping& grouping, const JudgedPartition& found) {
  return merit(found.partition.modularity(), found.evidence, grouping.entropy(found.partition.labels()));
}

bool Division::is_patches(double share) const {
  share = std::max(share, 0.5);
  const double apart = -std::log(share);
  return merit(1 - share, links * apart, apart) >
         tuning::kClearMerit * merit(inside_share - share * (inside_share - modularity),
                                     links * apart + evidence, apart + entropy);
}

Division division_of(const Partition& partition, double evidence) {
  const double links = partition.network().links();
  const auto inside =
      sum_over<double>(partition.count(), [&](std::size_t at) { return partition.blocks()[at].links; });
  return {links, inside / links, partition.modularity(), partition.size_entropy(), evidence};
}

std::optional<Labels> larger_communities(const Grouping& grouping, const JudgedPartition& searched,
                                         Run& run) {
  const Labels& labels = searched.partition.labels();
  const Dendrogram above = dendrogram_above(grouping, labels, run);
  std::size_t step = 0;
  while (step + 1 < above.steps.size() && above.steps[step + 1].resolution >= tuning::kSimplerResolution &&
         above.steps[step + 1].entropy > tuning::kNoEntropy)
    ++step;
  if (above.steps[step].entropy > grouping.entropy(labels) - tuning::kSettledShare) return std::nullopt;
  const double resolution = std::max(above.steps[step].resolution, tuning::kSimplerResolution);
  const auto merit_over_searched = [&](const JudgedPartition& found) {
    return merit_of(grouping, found) / positive(std::abs(merit_of(grouping, searched)));
  };
  // Whole groups have moved so far.
  const auto with_nodes_moved = [&](Labels groups) {
    grouping.move_nodes(groups, resolution);
    return judged({grouping.network(), std::move(groups)}, run);
  };
  JudgedPartition larger = with_nodes_moved(above.labels_at(step));
  if (merit_over_searched(larger) < 1) return std::nullopt;
  // It should not hang on the borders of the patches that it was merged from.
  Labels moved = larger.partition.labels();
  grouping.move_pieces(moved, resolution);
  larger = with_nodes_moved(std::move(moved));
  if (merit_over_searched(larger) <= tuning::kClearMerit || lasts(grouping, labels, above))
    return std::nullopt;
  return larger.partition.labels();
}

}  // namespace mdmc::solvers
