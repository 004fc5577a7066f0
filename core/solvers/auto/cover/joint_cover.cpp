#include "core/solvers/auto/cover/joint_cover.hpp"

#include <algorithm>
#include <cmath>

#include "core/solvers/auto/cover/closure.hpp"
#include "core/solvers/auto/cover/graph_part.hpp"
#include "core/solvers/auto/cover/regroup.hpp"
#include "core/solvers/auto/cover/sampler.hpp"
#include "core/solvers/auto/cover/tallies.hpp"

namespace mdmc::solvers {
namespace {

int chain_sweeps(const Network& network) {
  return std::min(static_cast<int>(2 * network.budget().patience()), tuning::kSettlingSweeps) + 1;
}

// Fits the model until it has explained the triangles, or no longer makes headway. Where communities are
// missing, it makes none before the first splits and births. A part of a graph may leave more closure, by its
// `distortion`.
Misfit test_closure(JointModel& model, double distortion, bool regroup, Run& run, Random& random) {
  const Closure closure(model);
  const double allowed =
      distortion * (tuning::kLeastClosure + tuning::kClosureLeft * std::max(closure.beyond(model), 0.0));
  Sampler sampler(model, run, random);
  sampler.burn_in(tuning::kFewSweeps, tuning::kExploration);
  if (!model.reads_links) return Misfit::kNone;
  Regrouping regrouping(model, run, random);
  for (double before = INFINITY;;) {
    const double left = closure.beyond(model) - allowed;
    if (left <= 0) return Misfit::kNone;
    if (left > tuning::kHeadway * std::exchange(before, left)) break;
    if (regroup) regrouping.grow(sampler.settle());
    // Longer fits let a real network's memberships explain its triangles after all.
    sampler.burn_in(regroup ? tuning::kFewSweeps - 1 : tuning::kSettlingSweeps, tuning::kExploration);
  }
  return closure.lacks_triangles() && !model.network.two_mode ? Misfit::kNoTriangles : Misfit::kTriangles;
}

// A part that has little closure to explain may fail by chance, so then the whole is asked, if that is cheap.
Misfit test_on_part(const Partition& start, std::size_t links, bool regroup, Run& run, Random& random) {
  const Network& whole = start.network();
  const auto [part, labels, distortion] = part_to_judge(start, links, random);
  if (part.size() == 0 || 2 * part.link_count() >= whole.link_count()) return Misfit::kNone;
  JointModel model(part, compacted(labels));
  if (const int margin = whole.budget().spare(2);
      margin > 0 && Closure(model).beyond(model) < margin * distortion * tuning::kLeastClosure)
    return Misfit::kNone;
  return test_closure(model, distortion, regroup, run, random);
}

// Some parts of a real network pass, and the fit of the whole then costs many times all else. So a large
// graph gets a second and larger one.
Misfit test_on_parts(const Partition& start, bool regroup, Run& run, Random& random) {
  const Network& whole = start.network();
  if (whole.link_count() <= tuning::kJudgedLinks || whole.full_matrix()) return Misfit::kNone;
  const Misfit misfit = test_on_part(start, tuning::kJudgedLinks / 4, regroup, run, random);
  return misfit != Misfit::kNone || whole.budget().spare(2) > 1
             ? misfit
             : test_on_part(start, tuning::kJudgedLinks, regroup, run, random);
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
  if (const Misfit misfit = test_on_parts(start, regroup, run, random); misfit != Misfit::kNone)
    return {misfit};
  JointModel model(network, start.labels());
  if (const Misfit misfit = test_closure(model, 1, regroup, run, random); misfit != Misfit::kNone)
    return {misfit};
  finish_fit(model, regroup, run, random);
  // Merges and deaths remove copies, but leave the last two communities.
  const bool distinct = regroup && model.shared.communities > 2;
  JointCover cover = cover_of(model, Sampler(model, run, random).sample(), start.labels(), distinct);
  const std::size_t count =
      count_marked(count_of(cover.labels), network.size(), [&](NodeId node, const auto& mark) {
        if (!is_outlier(cover.outliers, node)) mark(cover.labels[node]);
      });
  return count < 2 || (run.keeps_count() && count != start.count()) ? JointCover{Misfit::kLessEvidence}
                                                                    : std::move(cover);
}

}  // namespace mdmc::solvers
