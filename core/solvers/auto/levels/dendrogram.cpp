#include "core/solvers/auto/levels/dendrogram.hpp"

#include <algorithm>
#include <cmath>
#include <functional>
#include <numeric>
#include <utility>

#include "core/solvers/auto/levels/insides.hpp"

namespace mdmc::solvers {
namespace {

/// What one pass over a graph of groups tells.
struct Survey {
  /// A step must be able to merge so many groups for each link that it reads.
  Survey(const GroupGraph& graph, double least_per_link) : entropy(entropy_of(graph.mass)) {
    std::vector<float> tightest(graph.size());  // no higher scaled resolution merges the group
    for (std::size_t group = 0; group < graph.size(); ++group) {
      float most = 0;
      for (const auto [other, links] : graph.neighbours[group]) {
        weight += links;
        most = std::max(most, links / graph.mass[other]);
      }
      tightest[group] = most / graph.mass[group];
    }
    const auto links = static_cast<double>(graph.neighbours.items().size()) / 2;
    const auto last = tightest.begin() +
                      std::min(static_cast<std::ptrdiff_t>(least_per_link * links), std::ssize(tightest) / 2);
    std::ranges::nth_element(tightest, last, std::greater());
    worth_a_step = *last;
  }

  double entropy;
  double weight = 0;
  double worth_a_step = 0;  ///< the highest scaled resolution that is
};

/// The steps of a part of the graph that no link leaves, with what is needed to put parts together.
struct Branch {
  std::vector<MergeStep> steps;  ///< `inside` is the share of the network's links that this part has merged
  double mass = 0;
};

Branch branch_of(GroupGraph graph, const Grouping& grouping, double least_per_link, Run& run) {
  const Network& network = grouping.network();
  Survey now(graph, least_per_link);
  const double at_first = now.weight;
  Branch made{.mass = std::accumulate(graph.mass.begin(), graph.mass.end(), 0.0)};
  for (double resolution = grouping.finest_resolution(); resolution >= tuning::kLeastResolution;
       resolution /= 2) {
    Labels merged = singletons(graph.size());
    if (resolution / network.volume <= now.worth_a_step) {
      run.count(graph.neighbours.items().size() / 2);
      merged = coarsen(graph, resolution / network.volume, 1 - 1 / network.budget().patience());
      now = Survey(graph, least_per_link);
    }
    made.steps.push_back(
        {resolution, now.entropy, (at_first - now.weight) / network.volume, std::move(merged)});
    if (graph.neighbours.items().empty()) break;
  }
  return made;
}

// A part that has run out of links stays as it is.
std::vector<MergeStep> side_by_side(const std::vector<Branch>& parts, double volume) {
  std::vector<MergeStep> steps;
  for (const Branch& part : parts) steps.resize(std::max(steps.size(), part.steps.size()));
  for (std::size_t index = 0; index < steps.size(); ++index) {
    MergeStep& step = steps[index];
    std::uint32_t groups = 0;
    for (const Branch& part : parts) {
      const bool merges = index < part.steps.size();
      const MergeStep& own = merges ? part.steps[index] : part.steps.back();
      if (merges) step.resolution = own.resolution;
      step.entropy += part.mass / volume * (own.entropy - std::log(part.mass / volume));
      step.inside += own.inside;
      const auto count = static_cast<std::uint32_t>(count_of(own.merged));
      for (std::uint32_t at = 0; at < (merges ? own.merged.size() : count); ++at)
        step.merged.push_back(groups + (merges ? own.merged[at] : at));
      groups += count;
    }
  }
  return steps;
}

}  // namespace

Labels Dendrogram::labels_at(std::size_t step) const {
  Labels group = steps.front().merged;
  for (std::size_t next = 1; next <= step; ++next) {
    for (std::uint32_t& label : group) label = steps[next].merged[label];
  }
  Labels labels = start;
  for_indices(labels.size(), [&](std::size_t node) { labels[node] = group[labels[node]]; });
  return labels;
}

Dendrogram dendrogram_below(const Grouping& grouping, const Labels& labels, Run& run) {
  const Insides insides(grouping, labels);
  std::vector<Branch> parts(insides.size());
  insides.for_each([&](std::size_t part, GroupGraph graph) {
    parts[part] = branch_of(std::move(graph), grouping, tuning::kSettledShare, run);
  });
  return {insides.places(), side_by_side(parts, grouping.network().volume)};
}

Dendrogram dendrogram_above(const Grouping& grouping, const Labels& labels, Run& run) {
  run.count(grouping.network().link_count());
  return {labels, branch_of(grouping.between(labels), grouping, 0, run).steps};
}

}  // namespace mdmc::solvers
