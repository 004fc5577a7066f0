#include "core/solvers/auto/search.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

#include "core/solvers/auto/merge_split.hpp"
#include "core/solvers/problem.hpp"

namespace mdmc::solvers {
namespace {

class Search {
 public:
  Search(Partition start, double effort, const Hooks& hooks, Random random)
      : partition_(std::move(start)), best_(partition_), effort_(effort), hooks_(hooks), random_(random) {}

  // Fragments have next to no links of their own, so rates fitted to them would keep them from growing.
  void nucleate() {
    constexpr int kSweeps = 3;
    for (int sweep = 0; sweep < kSweeps; ++sweep) {
      partition_.set_rates({}, 0.5);
      sweep_once(1);
    }
    relax();
  }

  void merge_while_it_pays() {
    constexpr int kMostRounds = 100;
    // Among very many communities, chance always offers a few more merges.
    constexpr std::size_t kCommunitiesPerChanceMerge = 200;
    for (int round = 0; round < kMostRounds; ++round) {
      // Few merges at a time leave the nodes room to sort themselves out in between.
      const std::size_t merges = merge_communities(partition_, {.most = 1 + partition_.count() / 4});
      if (merges <= (thorough() ? 0 : partition_.count() / kCommunitiesPerChanceMerge)) break;
      relax();
      // A merge's gain ignores the entropy that it loses, so weak structure is merged past its best.
      if (thorough()) settle_and_judge();
    }
    relax();
    settle_and_judge();
    partition_ = best_;
  }

  void split_and_merge() {
    const int rounds = 2 + static_cast<int>(effort_ / 2);
    for (int round = 0; round < rounds; ++round) {
      const double before = best_evidence_;
      const bool split = split_communities(partition_, {}, random_) > 0;
      if (split) relax();
      if (merge_communities(partition_, {}) == 0 && !split) break;
      settle_and_judge();
      partition_ = best_;
      if (best_evidence_ - before < kWorthAnotherRound * std::abs(before)) break;
    }
  }

  // Merges that lose one by one can win together, since each lowers the background rate for the next.
  void try_fewer() {
    constexpr double kHopelessShare = 0.1;
    constexpr double kHopelessNats = 10;
    while (thorough() && partition_.count() > 2) {
      const std::size_t merges = 1 + partition_.count() / 8;
      if (merge_communities(partition_, {merges, merges}) == 0) break;
      const double evidence = settle_and_judge();
      if (evidence < best_evidence_ - kHopelessShare * std::abs(best_evidence_) - kHopelessNats) break;
    }
    partition_ = best_;
  }

  void force_count(std::size_t wanted) {
    keep_count_ = true;
    while (partition_.count() != wanted) {
      const std::size_t gap = std::max(partition_.count(), wanted) - std::min(partition_.count(), wanted);
      const std::size_t moves = std::min(gap, 1 + partition_.count() / 8);
      if (partition_.count() > wanted) {
        merge_communities(partition_, {moves, moves}, Partners::kAny);
      } else {
        split_communities(partition_, {moves, moves}, random_);
      }
      relax();
      settle();
    }
  }

  void settle() { sweep_until_still(kGreedy, 2 + effort_ / 2); }

  SearchResult result() && {
    const double evidence = partition_.evidence();
    return {std::move(partition_), evidence, sweeps_};
  }

 private:
  static constexpr double kWorthAnotherRound = 1e-3;

  bool thorough() const { return effort_ > 2; }

  // A little colder than the posterior, where weak communities would melt before they have formed.
  void relax() { sweep_until_still(1.3F, 1.5 * effort_); }

  void sweep_until_still(float coldness, double most_sweeps) {
    constexpr double kStill = 0.01;
    for (int sweep = 0; sweep < most_sweeps; ++sweep) {
      if (sweep_once(coldness) < kStill) break;
    }
  }

  double sweep_once(float coldness) {
    stop_if_asked(hooks_);
    ++sweeps_;
    const double moved = partition_.sweep(coldness, keep_count_, random_);
    partition_.tidy();
    return moved;
  }

  double settle_and_judge() {
    settle();
    const double evidence = partition_.evidence();
    if (evidence > best_evidence_) {
      best_evidence_ = evidence;
      best_ = partition_;
    }
    return evidence;
  }

  Partition partition_;
  Partition best_;
  double best_evidence_ = -std::numeric_limits<double>::infinity();
  double effort_;
  const Hooks& hooks_;
  Random random_;
  bool keep_count_ = false;
  std::size_t sweeps_ = 0;
};

}  // namespace

SearchResult search_partition(const Network& network, Labels labels, double effort, const Options& options,
                              const Hooks& hooks, Random random) {
  Search search(Partition(network, std::move(labels)), effort, hooks, random);
  search.nucleate();
  if (options.merge_split) {
    search.merge_while_it_pays();
    search.split_and_merge();
    search.try_fewer();
  } else {
    search.settle();
  }
  if (options.communities > 0) search.force_count(options.communities);
  return std::move(search).result();
}

}  // namespace mdmc::solvers
