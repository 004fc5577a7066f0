#include "core/solvers/auto/starts/search.hpp"

#include <algorithm>
#include <cmath>
#include <optional>

#include "core/solvers/auto/partition/merge_split.hpp"
#include "core/solvers/auto/partition/restarts.hpp"
#include "core/solvers/auto/starts/embedding.hpp"

namespace mdmc::solvers {
namespace {

JudgedPartition pilot_with_count(const Model& model, std::size_t count, Run& run, Random& random) {
  // Fragments are too small to fit the attributes to.
  Network links = *model.network;
  links.features = nullptr;
  const std::uint64_t seed = random.bits();
  const JudgedPartition best = best_of_searches(
      links,
      [&](std::size_t restart) {
        Random own(derive_seed(seed, restart));
        return with_count(restart == 0 ? Partition(links, model.pilot.partition.labels())
                                       : search_partition(links, run, own).partition,
                          count, run, own);
      },
      run);
  return {Partition(*model.network, best.partition.labels()), best.evidence, best.agreement};
}

// Rich attributes go on gaining from ever finer communities, but less and less. Those of true communities
// gain as fast as the entropy grows, until all are apart.
double merit_with_attributes(const JudgedPartition& found) {
  if (!found.partition.network().features->rich() || found.evidence < 0) return found.evidence;
  return found.evidence / (found.partition.size_entropy() + tuning::kEntropyOffset);
}

// Weak attributes gain evidence only once the nodes have moved.
JudgedPartition start_from(const Points& view, std::size_t count, const Network& network, Run& run,
                           Random random) {
  JudgedPartition start = judged({network, clustered(view, count, network.budget(), random)}, run);
  if (start.evidence > 0) return start;
  move_greedily(start.partition, tuning::kFewSweeps, run);
  return judged(std::move(start.partition), run);
}

// Counts grow by a quarter at a time, until they are twice the best so far.
std::size_t best_count(const Network& network, const Points& view, Run& run, Random& random) {
  std::pair<double, std::size_t> best{-INFINITY, 0};
  const std::size_t most = std::min(tuning::kMostToldApart, network.size() / 2);
  for (std::size_t count = 2; count <= std::min(most, 2 * best.second + 6); count += 1 + count / 4)
    best = std::max(
        best, {merit_with_attributes(start_from(view, count, network, run, Random(random.bits()))), count});
  return best.second;
}

// The start is chosen first and refined afterwards, since refining favours whichever term is the most sure of
// itself.
JudgedPartition with_attributes(JudgedPartition best, Run& run, Random& random) {
  const Network& network = best.partition.network();
  const Points points = embedded(*network.features, network, random);
  std::vector<Points> views;
  for (const auto& [reach, steps] : tuning::kSmoothings)
    views.push_back(smoothed(points, network, reach, steps));
  const std::size_t count =
      run.keeps_count() ? run.options.communities : best_count(network, views[views.size() / 2], run, random);
  std::vector<std::optional<JudgedPartition>> starts(
      count < 2 || count > tuning::kMostToldApart ? 0 : views.size());
  const std::uint64_t seed = random.bits();
  for_indices(starts.size(), 1, [&](std::size_t at) {
    starts[at] = start_from(views[at], count, network, run, Random(seed + at));
  });
  const auto merit = [&](const JudgedPartition& found) {
    return run.keeps_count() ? found.evidence : merit_with_attributes(found);
  };
  for (std::optional<JudgedPartition>& start : starts) {
    if ((!run.keeps_count() || start->partition.count() == count) && merit(*start) > merit(best))
      best = std::move(*start);
  }
  do {
    move_greedily(best.partition, tuning::kSettlingSweeps, run);
  } while (!run.keeps_count() && merge_communities(best.partition, {}, Partners::kAny) > 0);
  return judged(std::move(best.partition), run);
}

}  // namespace

Searched search(const Model& model, Run& run, Random& random) {
  Searched found{model.pilot};
  if (run.keeps_count()) {
    found = {pilot_with_count(model, run.options.communities, run, random),
             model.pilot.structured() ? model.pilot.partition.count() : 1};
  }
  if (model.network->features == nullptr) return found;
  return {with_attributes(judged({*model.network, found.best.partition.labels()}, run), run, random)};
}

}  // namespace mdmc::solvers
