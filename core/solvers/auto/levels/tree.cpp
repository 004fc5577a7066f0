#include "core/solvers/auto/levels/tree.hpp"

#include <tbb/parallel_invoke.h>
#include <cmath>
#include <numbers>
#include <utility>

#include "core/solvers/auto/levels/dendrogram.hpp"
#include "core/solvers/auto/levels/insides.hpp"
#include "core/solvers/auto/levels/medians.hpp"
#include "core/solvers/auto/levels/moves.hpp"
#include "core/solvers/auto/memberships.hpp"
#include "core/solvers/auto/passes/connected.hpp"

namespace mdmc::solvers {
namespace {

struct Candidate {
  const Dendrogram* dendrogram = nullptr;  ///< none for the given partition
  std::size_t step = 0;
  double entropy = 0;
};

// By rising resolution. Steps that repeat each other are all listed, which gives them their weight.
std::vector<Candidate> candidates_of(const Dendrogram& above, double entropy, double inside,
                                     const Dendrogram& below) {
  std::vector<Candidate> candidates;
  for (std::size_t step = above.steps.size(); step-- > 0;) {
    const double own = above.steps[step].entropy;
    if (own > tuning::kNoEntropy && own < entropy - tuning::kSettledShare)
      candidates.push_back({&above, step, own});
  }
  candidates.push_back({nullptr, 0, entropy});
  for (std::size_t step = below.steps.size(); step-- > 0;) {
    const MergeStep& own = below.steps[step];
    if (own.inside < tuning::kLeastKept * std::exchange(inside, own.inside)) break;
    if (own.entropy > entropy + tuning::kSettledShare) candidates.push_back({&below, step, own.entropy});
  }
  return candidates;
}

// A dendrogram has moved whole groups, so single nodes now choose among the children of their parent. They do
// so halfway to the next lower resolution, or those with few links would leave their groups.
Labels within_parents(const Grouping& grouping, const Labels& parents, const Labels& start,
                      double resolution) {
  return Insides(grouping, parents).divided([&](const GroupGraph& inside, std::span<const NodeId> nodes) {
    Labels labels;
    for (const NodeId node : nodes) labels.push_back(start[node]);
    labels = connected_pieces(inside.neighbours, labels);
    move_vertices(inside.neighbours, inside.mass,
                  resolution / std::numbers::sqrt2 / grouping.network().volume, labels);
    std::vector<std::uint32_t> sizes(count_of(labels));
    for (const std::uint32_t label : labels) ++sizes[label];
    for (std::uint32_t& label : labels) label = sizes[label] == 1 ? kNoLabel : label;
    spread_labels(inside.neighbours, labels);
    const auto unused = static_cast<std::uint32_t>(sizes.size());
    for (NodeId at = 0; at < labels.size(); ++at)
      labels[at] = labels[at] == kNoLabel ? unused + parents[nodes[at]] - parents[nodes.front()] : labels[at];
    return labels;
  });
}

// For each of the `groups`, the label that most of its nodes have.
Labels commonest_in(const Labels& groups, const Labels& labels) {
  const Lists<NodeId> members = members_of(groups);
  SparseSums<std::uint32_t> counts(count_of(labels));
  Labels commonest(members.size());
  for (std::size_t group = 0; group < members.size(); ++group) {
    for (const NodeId node : members[group]) counts.add(labels[node], 1);
    commonest[group] =
        std::ranges::max(counts.keys(), {}, [&](std::uint32_t label) { return counts[label]; });
    counts.clear();
  }
  return commonest;
}

Labels parents_like(const Grouping& grouping, Labels children, const Labels& earlier) {
  const Labels parents =
      connected_pieces(grouping.between(children).neighbours, commonest_in(children, earlier));
  for (std::uint32_t& label : children) label = parents[label];
  return compacted(std::move(children));
}

// A node that has left its parent joins a child of the new one.
Labels children_like(const Grouping& grouping, const Labels& parents, Labels earlier) {
  const Labels parent_of = commonest_in(earlier, parents);
  for (NodeId node = 0; node < earlier.size(); ++node)
    earlier[node] = parent_of[earlier[node]] == parents[node] ? earlier[node] : kNoLabel;
  const GroupGraph inside = grouping.within(parents);
  spread_labels(inside.neighbours, earlier);
  const auto unused = static_cast<std::uint32_t>(parent_of.size());
  for (NodeId node = 0; node < earlier.size(); ++node)
    earlier[node] = earlier[node] == kNoLabel ? unused + parents[node] : earlier[node];
  return compacted(without_strays(inside.neighbours, compacted(std::move(earlier))));
}

Labels with_outliers_unlabelled(Labels labels, std::span<const float> outliers) {
  for (NodeId node = 0; node < labels.size(); ++node) {
    if (is_outlier(outliers, node)) labels[node] = kNoLabel;
  }
  return labels;
}

}  // namespace

Tree tree_like(const Grouping& grouping, const Labels& labels, std::span<const Labels> coarser,
               std::span<const Labels> finer) {
  Tree tree{{compacted(labels)}, coarser.size()};
  for (const Labels& earlier : coarser)
    tree.levels.insert(tree.levels.begin(), parents_like(grouping, tree.levels.front(), earlier));
  for (const Labels& earlier : finer)
    tree.levels.push_back(children_like(grouping, tree.levels.back(), earlier));
  return tree;
}

Tree tree_around(const Grouping& grouping, const Labels& labels, Run& run) {
  const Partition partition(grouping.network(), labels, {});
  Dendrogram above;
  Dendrogram below;
  tbb::parallel_invoke([&] { above = dendrogram_above(grouping, labels, run); },
                       [&] { below = dendrogram_below(grouping, labels, run); });
  const double entropy = grouping.entropy(labels);
  const auto inside =
      sum_over<double>(partition.count(), [&](std::size_t at) { return partition.blocks()[at].links; });
  const std::vector<Candidate> candidates =
      candidates_of(above, entropy, inside / grouping.network().links(), below);
  // Levels near the given one are likelier to be wanted, so distances from it count by their logarithm.
  std::vector<double> places;
  for (const Candidate& own : candidates)
    places.push_back(std::copysign(std::log1p(std::abs(own.entropy - entropy)), own.entropy - entropy));
  const auto given = static_cast<std::size_t>(std::ranges::find(candidates, nullptr, &Candidate::dendrogram) -
                                              candidates.begin());
  Tree tree;
  for (const std::size_t index : medians(places, kMostLevels, {given, candidates.size() - 1})) {
    const auto& [dendrogram, step, own_entropy] = candidates[index];
    if (index == given) tree.chosen = tree.levels.size();
    Labels level = index == given  ? compacted(labels)
                   : index < given ? compacted(dendrogram->labels_at(step))
                                   : within_parents(grouping, tree.levels.back(), dendrogram->labels_at(step),
                                                    dendrogram->steps[step].resolution);
    if (tree.levels.empty() || level != tree.levels.back()) tree.levels.push_back(std::move(level));
  }
  return tree;
}

void keep_needed_outliers(const Labels& labels, const Network& network, std::span<float> outliers) {
  const Labels pieces = connected_pieces(network.neighbours, with_outliers_unlabelled(labels, outliers));
  Labels first_piece(count_of(labels), kNoLabel);
  std::vector<bool> falls_apart(first_piece.size());
  for (NodeId node = 0; node < labels.size(); ++node) {
    if (pieces[node] == kNoLabel) continue;
    if (first_piece[labels[node]] == kNoLabel) first_piece[labels[node]] = pieces[node];
    if (first_piece[labels[node]] != pieces[node]) falls_apart[labels[node]] = true;
  }
  for (NodeId node = 0; node < labels.size(); ++node) {
    if (falls_apart[labels[node]] && is_outlier(outliers, node)) outliers[node] = 0;
  }
}

void set_outliers_aside(Tree& tree, const Network& network, std::span<const float> outliers) {
  std::vector<Labels> pieces = tree.levels;
  for (Labels& labels : pieces) {
    labels = with_outliers_unlabelled(std::move(labels), outliers);
    // Attributes can hold a community together where no link does.
    if (network.features == nullptr) labels = connected_pieces(network.neighbours, labels);
  }
  // The chosen level decides, so that it does not depend on the others.
  Labels chosen = pieces[tree.chosen];
  spread_labels(network.neighbours, chosen);
  Labels finest = tree.chosen + 1 == pieces.size() ? chosen : pieces.back();
  if (tree.chosen + 1 < pieces.size()) spread_labels(Grouping(network).within(chosen).neighbours, finest);
  Labels member(finest.size());
  for (NodeId node = 0; node < finest.size(); ++node) {
    if (pieces.back()[node] != kNoLabel) member[finest[node]] = node;
  }
  for (std::size_t level = 0; level < pieces.size(); ++level) {
    for (NodeId node = 0; node < finest.size(); ++node) {
      if (is_outlier(outliers, node))
        pieces[level][node] = finest[node] == kNoLabel ? static_cast<std::uint32_t>(finest.size())
                                                       : pieces[level][member[finest[node]]];
    }
    tree.levels[level] = compacted(std::move(pieces[level]));
  }
}

}  // namespace mdmc::solvers
