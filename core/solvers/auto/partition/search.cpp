#include "core/solvers/auto/partition/search.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <limits>
#include <optional>
#include <utility>

#include "core/solvers/auto/partition/merge_split.hpp"

namespace mdmc::solvers {
namespace {

class Search {
 public:
  Search(Partition start, Run& run, Random random)
      : partition_(std::move(start)), run_(run), random_(random) {}

  // Fragments have next to no links of their own, so they first grow under fixed rates.
  void grow_fragments() {
    for (int sweep = 0; sweep < tuning::kFewSweeps; ++sweep) {
      partition_.use_starting_parameters();
      partition_.wake_all();
      sweep_once(1);
    }
    partition_.wake_all();
    relax();
  }

  // Chance always offers a few more merges. A large community also grows by node moves, so the count alone
  // does not show the progress.
  void merge_while_much_changes() {
    std::vector<std::uint8_t> open;
    double value = partition_.value();
    for (bool changing = true; changing;) {
      const double before = value;
      const std::size_t most_left = partition_.count() - share_of_count(tuning::kSettledShare);
      count_pass();
      merge_open_communities(partition_, open);
      relax();
      value = partition_.value();
      changing = is_much(value - before, value) || partition_.count() <= most_left;
      // A merge's gain ignores the entropy that it loses, so weak structure is merged past its best.
      if (partition_.is_weak(value + 2 * (value - before))) settle_and_judge();
    }
    if (best_) {
      settle_and_judge();
      return_to_best();
    }
    settle();
  }

  void split_and_merge() {
    for (int round = 0; round < partition_.network().budget().scaled(1); ++round) {
      const double before = best_evidence_;
      count_pass();
      const bool any_split = split_largest_first(partition_, random_) > 0;
      if (any_split) relax();
      if (merge({}) == 0 && !any_split && best_ && partition_.labels() == best_->labels()) break;
      settle_and_judge();
      return_to_best();
      if (best_evidence_ - before < tuning::kClearNats) break;
    }
  }

  // The search from the top keeps its own best, since its first divisions may be far behind.
  void try_from_top() {
    const Network& network = partition_.network();
    if (network.size() <= tuning::kSignals || !partition_.is_weak(best_evidence_) ||
        partition_.has_held_nodes())
      return;
    Search top(partition_.relabelled(Labels(network.size())), run_, Random(random_.bits()));
    for (bool promising = true; promising;) {
      const double before = top.best_evidence_;
      top.divide_and_merge();
      const double gain = top.best_evidence_ - before;
      promising = top.partition_.count() > 1 && is_much(gain, top.best_evidence_) &&
                  top.best_evidence_ + patience() * gain > best_evidence_;
    }
    if (top.best_evidence_ < best_evidence_ + tuning::kClearNats) return;
    best_evidence_ = top.best_evidence_;
    best_ = std::move(top.best_);
    return_to_best();
  }

  void force_count(std::size_t wanted) {
    keep_count_ = true;
    while (partition_.count() != wanted) {
      const std::size_t gap = std::max(partition_.count(), wanted) - std::min(partition_.count(), wanted);
      const std::size_t moves = std::min(gap, share_of_count(tuning::kMergedShare));
      if (partition_.count() > wanted) {
        merge({moves, moves}, Partners::kAny);
      } else {
        count_pass();
        split_communities(partition_, {moves, moves}, random_, Cuts::kEven);
      }
      relax();
      settle();
    }
  }

  void settle() {
    partition_.wake_all();
    sweep_until_still(kGreedy, patience());
  }

  double settle_and_judge() {
    settle();
    count_pass();
    const double evidence = partition_.evidence();
    if (evidence > best_evidence_) {
      best_evidence_ = evidence;
      best_ = partition_;
    }
    return evidence;
  }

  JudgedPartition result() && {
    const double evidence =
        best_ && partition_.labels() == best_->labels() ? best_evidence_ : partition_.evidence();
    return {std::move(partition_), evidence};
  }

 private:
  double patience() const { return partition_.network().budget().patience(); }
  std::size_t share_of_count(double share) const {
    return 1 + static_cast<std::size_t>(share * static_cast<double>(partition_.count()));
  }
  void return_to_best() {
    if (best_) partition_ = *best_;
  }
  void count_pass() { run_.count(partition_.network().link_count()); }

  std::size_t merge(Quota quota, Partners partners = Partners::kLinked) {
    count_pass();
    return merge_communities(partition_, quota, partners);
  }

  void divide_and_merge() {
    run_.count(tuning::kWalkSteps * partition_.network().link_count());
    divide_communities(partition_, random_);
    do {
      for (int sweep = 0; sweep < 2 * tuning::kFewSweeps; ++sweep) sweep_once(tuning::kInverseTemperature);
      settle_and_judge();
    } while (merge({}) > 0);
    return_to_best();
  }

  void relax() { sweep_until_still(tuning::kInverseTemperature, std::floor(patience())); }

  void sweep_until_still(float inverse_temperature, double most_sweeps) {
    for (int sweep = 0; sweep < most_sweeps; ++sweep) {
      const double before = moved_;
      sweep_once(inverse_temperature);
      // Nodes in doubt go on moving for ever.
      if (std::min(moved_, std::abs(moved_ - before)) < tuning::kSettledShare) break;
    }
  }

  void sweep_once(float inverse_temperature) {
    const auto [moved, links] = partition_.sweep(inverse_temperature, keep_count_, random_);
    run_.count(links);
    partition_.refit();
    moved_ = moved;
  }

  Partition partition_;
  std::optional<Partition> best_;
  double best_evidence_ = -std::numeric_limits<double>::infinity();
  Run& run_;
  Random random_;
  bool keep_count_ = false;
  double moved_ = 0;  ///< the share of the nodes, in the last sweep
};

}  // namespace

JudgedPartition search_partition(const Network& network, Run& run, Random random, TermTable terms) {
  return search_partition({network, singletons(network.size()), terms}, run, random);
}

JudgedPartition search_partition(Partition fragments, Run& run, Random random) {
  Search search(std::move(fragments), run, random);
  search.grow_fragments();
  if (!run.options.merge_split) {
    search.settle();
    return std::move(search).result();
  }
  search.merge_while_much_changes();
  search.split_and_merge();
  search.try_from_top();
  return std::move(search).result();
}

JudgedPartition settled(const Network& network, Labels labels, Run& run, Random& random) {
  Search search({network, std::move(labels)}, run, Random(random.bits()));
  search.settle_and_judge();
  if (run.options.merge_split) search.split_and_merge();
  return std::move(search).result();
}

JudgedPartition with_count(Partition partition, std::size_t count, Run& run, Random random) {
  if (count > partition.network().size())
    throw InputError(fmt::format("{} communities were asked for, but only {} nodes have links; ask for fewer",
                                 count, partition.network().size()));
  Search search(std::move(partition), run, random);
  search.force_count(count);
  return std::move(search).result();
}

JudgedPartition judged(Partition partition, Run& run) {
  run.count(partition.network().link_count());
  const double evidence = partition.evidence();
  return {std::move(partition), evidence};
}

void move_greedily(Partition& partition, int sweeps, Run& run) {
  Random unused(0);
  for (int made = 0; made < sweeps; ++made) {
    partition.wake_all();
    const auto [moved, links] = partition.sweep(kGreedy, run.keeps_count(), unused);
    run.count(links);
    partition.refit();
    if (moved == 0) break;
  }
}

}  // namespace mdmc::solvers
