#include "core/solvers/auto/cover/joint_cover.hpp"

#include <algorithm>
#include <cmath>

#include "core/solvers/auto/cover/closure.hpp"
#include "core/solvers/auto/cover/graph_part.hpp"
#include "core/solvers/auto/cover/regroup.hpp"
#include "core/solvers/auto/cover/sampler.hpp"
#include "core/solvers/auto/passes/connected.hpp"

namespace mdmc::solvers {
namespace {

int chain_sweeps(const Network& network) {
  return std::min(static_cast<int>(2 * network.budget().patience()), tuning::kSettlingSweeps) + 1;
}

// Fits the model until it has explained the triangles, or no longer makes headway. Where communities are
// missing, it makes none before the first splits and births. A part of a graph may leave more closure, by its
// `distortion`.
Misfit test_closure(JointModel& model, double distortion, bool regroup, Run& run, Random& random) {
  const double least = tuning::kLeastClosure * distortion;
  const Closure closure(model);
  const double at_first = std::max(closure.beyond(model), 0.0);
  Sampler sampler(model, run, random);
  sampler.burn_in(tuning::kFewSweeps, tuning::kExploration);
  if (!model.reads_links) return Misfit::kNone;
  Regrouping regrouping(model, run, random);
  for (double before = INFINITY;;) {
    const double left = closure.beyond(model) - least;
    if (left <= tuning::kClosureLeft * at_first) return Misfit::kNone;
    if (left > tuning::kHeadway * std::exchange(before, left)) break;
    if (regroup) regrouping.grow(sampler.settle());
    // Longer fits let a real network's memberships explain its triangles after all.
    sampler.burn_in(regroup ? tuning::kFewSweeps - 1 : tuning::kSettlingSweeps, tuning::kExploration);
  }
  return closure.lacks_triangles() && !model.network.two_mode ? Misfit::kNoTriangles : Misfit::kTriangles;
}

// A part that has little closure to explain may fail by chance, so then the whole is asked, if that is cheap.
Misfit test_on_part(const Partition& start, bool regroup, Run& run, Random& random) {
  const Network& whole = start.network();
  if (whole.link_count() <= tuning::kJudgedLinks || whole.full_matrix()) return Misfit::kNone;
  const auto [part, labels, distortion] = part_to_judge(start, random);
  if (part.size() == 0 || 2 * part.link_count() >= whole.link_count()) return Misfit::kNone;
  JointModel model(part, compacted(labels));
  if (const int margin = whole.budget().spare(2);
      margin > 0 && Closure(model).beyond(model) < margin * distortion * tuning::kLeastClosure)
    return Misfit::kNone;
  return test_closure(model, distortion, regroup, run, random);
}

// Until next to no community changes, and the memberships no longer grow.
void finish_fit(JointModel& model, bool regroup, Run& run, Random& random) {
  const Budget budget = model.network.budget();
  model.passed_test = true;
  Sampler sampler(model, run, random);
  double memberships = model.shared.memberships;
  sampler.burn_in(budget.spare(tuning::kSettlingSweeps), tuning::kExploration);
  Regrouping regrouping(model, run, random);
  for (int round = 0; round < 2 * budget.patience(); ++round) {
    std::vector<float> entropy = sampler.settle();
    const double before = std::exchange(memberships, model.shared.memberships);
    const std::size_t changes = regroup ? regrouping.round(std::move(entropy)) : 0;
    if (memberships >= (1 + tuning::kSettledShare) * before) {
      sampler.burn_in(chain_sweeps(model.network) / 2 + 1);
    } else if (static_cast<double>(changes) < tuning::kSettledShare * model.shared.communities) {
      return;
    }
  }
}

// Of equally likely communities, the main one is that to which the node has most links for its size.
std::uint32_t main_community(const JointModel& model, NodeId node, std::span<const Membership> tally) {
  std::pair<double, std::uint32_t> best{-1, kNoLabel};
  for (const auto [community, probability] : tally) {
    if (community == kNoCommunity) continue;
    double links = 0;
    for (const Neighbour& other :
         tally.size() > 1 ? model.network.neighbours[node] : std::span<const Neighbour>())
      links += model.nodes[other.node].set.contains(community) ? 1 : 0;
    best = std::max(best, {probability + tuning::kUnlikely * links /
                                             (std::sqrt(model.communities[community].size) + links + 1),
                           community});
  }
  return best.second;
}

JointCover cover_of(const JointModel& model, const std::vector<std::vector<Membership>>& tallies,
                    const Labels& start) {
  const Network& network = model.network;
  const auto chance = [&](NodeId node, CommunityId community) {
    const auto found = std::ranges::find(tallies[node], community, &Membership::community);
    return found == tallies[node].end() ? 0 : static_cast<float>(found->probability);
  };
  JointCover cover{.labels = Labels(network.size()), .outliers = std::vector<float>(network.size())};
  for_indices(network.size(), tuning::kSampleSize, [&](NodeId node) {
    cover.outliers[node] = chance(node, kNoCommunity);
    cover.labels[node] =
        is_outlier(cover.outliers, node) ? kNoLabel : main_community(model, node, tallies[node]);
  });
  if (std::ranges::count(cover.labels, kNoLabel) == 0) cover.outliers.clear();
  spread_labels(network.neighbours, cover.labels);
  for (NodeId node = 0; node < network.size(); ++node)
    cover.labels[node] = cover.labels[node] == kNoLabel ? start[node] : cover.labels[node];
  if (network.features == nullptr) {
    // A node that no link ties to its main community takes another of its own, if one does.
    const Labels tied = without_strays(network.neighbours, cover.labels);
    for (NodeId node = 0; node < network.size(); ++node) {
      for (const Neighbour& other :
           tied[node] == cover.labels[node] ? std::span<const Neighbour>() : network.neighbours[node]) {
        if (tied[other.node] == cover.labels[other.node] && chance(node, tied[other.node]) > 0.5F)
          cover.labels[node] = tied[other.node];
      }
    }
    cover.labels = without_strays(network.neighbours, cover.labels);
  }
  const Labels numbered = compacted(cover.labels);
  Labels number_of(model.communities.size(), kNoLabel);
  for (NodeId node = 0; node < network.size(); ++node) number_of[cover.labels[node]] = numbered[node];
  cover.memberships = Memberships::filled(network.size(), [&](NodeId node, Memberships& memberships) {
    const float main = chance(node, cover.labels[node]);
    memberships.push({numbered[node], main});
    for (const auto [community, probability] : tallies[node]) {
      if (community != kNoCommunity && community != cover.labels[node] && number_of[community] != kNoLabel)
        memberships.push({number_of[community], static_cast<float>(probability)});
    }
  });
  cover.labels = numbered;
  return cover;
}

}  // namespace

JointCover joint_cover(const JudgedPartition& searched, Run& run, Random& random) {
  if (!run.options.node_stage || !searched.structured()) return {};
  run.begin(Stage::kOverlaps);
  const Partition& start = searched.partition;
  const Network& network = start.network();
  // New communities would need distributions of their own over the attributes, and walks need links that
  // tell.
  const bool regroup =
      run.options.merge_split && !run.keeps_count() && network.features == nullptr && !network.full_matrix();
  if (const Misfit misfit = test_on_part(start, regroup, run, random); misfit != Misfit::kNone)
    return {misfit};
  JointModel model(network, start.labels());
  if (const Misfit misfit = test_closure(model, 1, regroup, run, random); misfit != Misfit::kNone)
    return {misfit};
  finish_fit(model, regroup, run, random);
  JointCover cover = cover_of(model, Sampler(model, run, random).sample(), start.labels());
  const std::size_t count =
      count_marked(count_of(cover.labels), network.size(), [&](NodeId node, const auto& mark) {
        if (!is_outlier(cover.outliers, node)) mark(cover.labels[node]);
      });
  return count < 2 || (run.keeps_count() && count != start.count()) ? JointCover{Misfit::kLessEvidence}
                                                                    : std::move(cover);
}

}  // namespace mdmc::solvers
