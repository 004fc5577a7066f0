#include "core/solvers/auto/levels/levels.hpp"

#include <tbb/parallel_for_each.h>
#include <tbb/parallel_invoke.h>

#include <algorithm>
#include <cmath>
#include <optional>

#include "core/solvers/auto/levels/dendrogram.hpp"
#include "core/solvers/auto/levels/medians.hpp"

namespace mdmc::solvers {
namespace {

struct Shape {
  double entropy = 0;
  double inside = 0;
  double modularity = 0;
};

Shape shape_of(const Grouping& grouping, const Partition& partition) {
  const Network& network = partition.network();
  Shape shape{.entropy = grouping.entropy(partition.labels()), .modularity = partition.modularity()};
  for (const Block& block : partition.blocks()) shape.inside += block.links / network.links();
  return shape;
}

struct Candidate {
  const Dendrogram* dendrogram = nullptr;  ///< none for the search's own partition
  std::size_t step = 0;
  double entropy = 0;

  double resolution() const { return dendrogram->steps[step].resolution; }
};

// A dendrogram moves whole groups, so single nodes are then given the choice: by the resolution, and on small
// graphs then by the planted model, which knows that communities differ in size and cohesion, and dissolves
// the smallest groups.
Partition polished(const Grouping& grouping, Labels labels, double resolution, Run& run) {
  const Network& network = grouping.network();
  grouping.polish(labels, resolution);
  Partition partition(network, std::move(labels));
  Random unused(0);
  for (int sweep = 0; network.small() && sweep < tuning::kFewSweeps; ++sweep) {
    run.count(partition.sweep(kGreedy, false, unused).links);
    partition.refit();
  }
  run.count(network.link_count());
  return partition;
}

JudgedPartition judged(Partition partition, Run& run) {
  run.count(partition.network().link_count());
  const double evidence = partition.evidence();
  return {std::move(partition), evidence};
}

Labels cut_and_merged(const Grouping& grouping, const Labels& start, double resolution) {
  const Network& network = grouping.network();
  GroupGraph inside = grouping.within(start);
  Labels labels = coarsen(inside, 2 * resolution / network.volume);
  const auto merge_in = [&](GroupGraph graph) {
    const Labels merged = coarsen(graph, resolution / network.volume);
    for (std::uint32_t& label : labels) label = merged[label];
  };
  merge_in(std::move(inside));
  merge_in(grouping.between(labels, certain(labels)));
  return labels;
}

// How well a partition describes the graph for the detail that it has. Where links follow distance, as in
// nearest-neighbour and citation graphs, the evidence goes on rising as the communities are cut into patches,
// but ever more slowly, while the modularity falls.
double merit_of(const Grouping& grouping, const JudgedPartition& found) {
  const Shape shape = shape_of(grouping, found.partition);
  const double evidence_for_detail =
      std::max(found.evidence, 0.0) / std::pow(positive(shape.entropy), tuning::kDetailExponent);
  return shape.modularity * std::pow(evidence_for_detail, tuning::kEvidenceExponent);
}

// A level that may become the default should not hang on the one partition that it was merged from, so a
// small graph is also searched from single nodes. Each start first forms groups at twice the resolution of
// the one before.
void try_fresh_starts(const Grouping& grouping, double resolution, JudgedPartition& best, Run& run) {
  const Network& network = grouping.network();
  if (!network.small()) return;
  const GroupGraph nodes = grouping.within(Labels(network.size()));
  for (int start = 0; start < tuning::kFreshStarts; ++start) {
    GroupGraph graph = nodes;
    Labels labels = coarsen(graph, std::ldexp(resolution, start) / network.volume);
    const Labels merged = coarsen(graph, resolution / network.volume);
    for (std::uint32_t& label : labels) label = merged[label];
    JudgedPartition fresh = judged(polished(grouping, std::move(labels), resolution, run), run);
    if (merit_of(grouping, fresh) > merit_of(grouping, best)) best = std::move(fresh);
  }
}

// Patches are cut or merged at every resolution, while true communities last over several.
bool lasts(const Dendrogram& above, const Dendrogram& below) {
  const auto entropy_at = [](const Dendrogram& dendrogram, std::size_t step) {
    return dendrogram.steps[std::min(step, dendrogram.steps.size() - 1)].entropy;
  };
  int unchanged = 0;
  for (std::size_t step = 0; step < above.steps.size(); ++step)
    unchanged += entropy_at(below, step) - entropy_at(above, step) < tuning::kNoEntropy ? 1 : 0;
  return unchanged > 1;
}

// By rising resolution. Steps that repeat each other are all listed, which gives them their weight; the last
// stands for them, since at a lower resolution single nodes would begin to merge its groups.
std::vector<Candidate> candidates_of(const Dendrogram& above, const Shape& best, const Dendrogram& below) {
  std::vector<Candidate> candidates;
  for (std::size_t step = above.steps.size(); step-- > 0;) {
    const double entropy = above.steps[step].entropy;
    if (entropy > tuning::kNoEntropy && entropy < best.entropy - tuning::kSameEntropy)
      candidates.push_back({&above, step, entropy});
  }
  candidates.push_back({nullptr, 0, best.entropy});
  for (std::size_t step = below.steps.size(); step-- > 0;) {
    const MergeStep& own = below.steps[step];
    if (own.entropy > best.entropy + tuning::kSameEntropy && own.inside >= tuning::kLeastKept * best.inside)
      candidates.push_back({&below, step, own.entropy});
  }
  return candidates;
}

// Levels near the default are likelier to be wanted, so distances from it count by their logarithm. Unless
// the default is coarser than the best partition, the finest groups are offered too.
std::vector<std::size_t> choose_levels(const std::vector<Candidate>& candidates, std::size_t own,
                                       std::size_t preferred) {
  std::vector<double> places;
  for (const Candidate& candidate : candidates) {
    const double offset = candidate.entropy - candidates[preferred].entropy;
    places.push_back(std::copysign(std::log1p(std::abs(offset)), offset));
  }
  return medians(places, kMostLevels, {own, preferred, preferred < own ? own : candidates.size() - 1});
}

}  // namespace

// At a high resolution the planted model would dissolve most groups, and then it has no say.
JudgedPartition at_resolution(const Partition& start, double resolution, Run& run) {
  const Network& network = start.network();
  const Grouping grouping(network);
  Labels labels = cut_and_merged(grouping, start.labels(), resolution);
  Partition found = polished(grouping, labels, resolution, run);
  if (network.small()) {
    grouping.polish(labels, resolution);
    if (grouping.entropy(found.labels()) < tuning::kKeptEntropy * grouping.entropy(labels))
      found = Partition(network, std::move(labels));
  }
  return judged(std::move(found), run);
}

Hierarchy levels_around(JudgedPartition best, const Memberships& overlaps, bool prefer_best, Run& run) {
  const bool counts_alone = !best.partition.network().small() && !details_levels(run.options);
  Hierarchy hierarchy;
  if (counts_alone && prefer_best) {
    hierarchy.levels.push_back({std::move(best)});
    return hierarchy;
  }
  const Grouping grouping(best.partition.network());
  Dendrogram above;
  Dendrogram below;
  const Shape shape = shape_of(grouping, best.partition);
  tbb::parallel_invoke([&] { above = dendrogram_above(grouping, best.partition.labels(), overlaps, run); },
                       [&] { below = dendrogram_below(grouping, best.partition, run); });
  const std::vector<Candidate> candidates = candidates_of(above, shape, below);
  const auto first_that = [&](const auto& holds) {
    return static_cast<std::size_t>(std::find_if(candidates.begin(), candidates.end(), holds) -
                                    candidates.begin());
  };
  const std::size_t own = first_that([](const Candidate& c) { return c.dendrogram == nullptr; });
  const std::size_t simpler = first_that([&](const Candidate& c) {
    return c.dendrogram != &above ||
           c.resolution() >=
               (grouping.network().two_mode ? tuning::kTwoModeResolution : tuning::kSimplerResolution);
  });
  const bool settled = prefer_best || lasts(above, below);
  const bool loose = !settled && candidates.back().entropy > shape.entropy + tuning::kLooseEntropy;
  std::size_t preferred = loose ? candidates.size() - 1 : own;

  std::vector<std::optional<JudgedPartition>> made(candidates.size());
  const auto partition_of = [&](std::size_t index) {
    const Candidate& candidate = candidates[index];
    return polished(grouping, candidate.dendrogram->labels_at(candidate.step), candidate.resolution(), run);
  };
  if (!settled && simpler != own) {
    const bool two_mode = grouping.network().two_mode;
    const double resolution = two_mode ? tuning::kTwoModeResolution : candidates[simpler].resolution();
    made[simpler] =
        judged(two_mode ? polished(grouping, cut_and_merged(grouping, best.partition.labels(), resolution),
                                   resolution, run)
                        : partition_of(simpler),
               run);
    try_fresh_starts(grouping, resolution, *made[simpler], run);
    if (merit_of(grouping, *made[simpler]) > tuning::kClearMerit * std::abs(merit_of(grouping, best)))
      preferred = simpler;
  }
  if (preferred != own) {
    if (!made[preferred]) made[preferred] = judged(partition_of(preferred), run);
    if (made[preferred]->evidence <= 0) preferred = own;
  }
  const std::vector<std::size_t> chosen = choose_levels(candidates, own, preferred);
  tbb::parallel_for_each(chosen, [&](std::size_t index) {
    if (index == own || made[index] || counts_alone) return;
    made[index] =
        details_levels(run.options) ? judged(partition_of(index), run) : JudgedPartition{partition_of(index)};
  });
  made[own] = std::move(best);
  for (const std::size_t index : chosen) {
    if (index == own) hierarchy.best = hierarchy.levels.size();
    if (index == preferred) hierarchy.preferred = hierarchy.levels.size();
    if (counts_alone && index != preferred) {
      const Candidate& level = candidates[index];
      hierarchy.levels.push_back({.rough_count = made[index]
                                                     ? made[index]->partition.count()
                                                     : count_of(level.dendrogram->steps[level.step].merged)});
    } else {
      hierarchy.levels.push_back({std::move(made[index])});
    }
  }
  return hierarchy;
}

}  // namespace mdmc::solvers
