#include "core/solvers/auto/cover/rivals.hpp"

#include <cmath>
#include <optional>

#include "core/solvers/auto/cover/link_start.hpp"
#include "core/solvers/auto/cover/regroup.hpp"
#include "core/solvers/auto/cover/sets/cover_evidence.hpp"
#include "core/solvers/auto/partition/merge_split.hpp"
#include "core/solvers/auto/partition/search.hpp"

namespace mdmc::solvers {
namespace {

using Chain = std::unique_ptr<SetChain>;

// Exploring gives some nodes a community for each link. Where nodes are regular, that sets the true large
// sets apart; where they are not, it only wears weak communities away.
Chain rival_from(NodeSets start, const SetChain& chain, Run& run, Random& random) {
  Chain rival = std::make_unique<SetChain>(chain.network(), std::move(start), run);
  rival->burn_in(random, chain.model().dispersion < 1 ? 1 : tuning::kRivalExploration);
  return rival;
}

class Contest {
 public:
  Contest(Chain chain, Run& run) : best_(std::move(chain)), run_(run) {}

  const SetChain& best() const { return *best_; }
  Chain winner() && { return std::move(best_); }

  /// Keeps the better chain, and returns whether the rival won by more than the given share of the evidence.
  bool enter(Chain rival, double share) {
    if (!evidence_) evidence_ = evidence_of(*best_);
    const double before = *evidence_;
    if (const double evidence = evidence_of(*rival); evidence > before) {
      evidence_ = evidence;
      best_ = std::move(rival);
    }
    return *evidence_ - before > share * std::abs(before) + tuning::kClearNats;
  }

 private:
  double evidence_of(const SetChain& chain) {
    run_.count(chain.network().link_count());
    return cover_evidence(chain);
  }

  Chain best_;
  std::optional<double> evidence_;
  Run& run_;
};

Chain regrouped_while_it_pays(Chain chain, Run& run, Random& random) {
  if (run.keeps_count() || !run.options.merge_split) return chain;
  const double share = tuning::kLeastGain / chain->network().patience();
  Contest contest(std::move(chain), run);
  while (std::optional<NodeSets> start = regrouped(contest.best(), run, random)) {
    if (!contest.enter(rival_from(std::move(*start), contest.best(), run, random), share)) break;
  }
  return std::move(contest).winner();
}

// Each community is cut in two, since the chain can drop a community but cannot make one.
Chain from_links(const SetChain& chain, Run& run, Random& random) {
  const Network& network = chain.network();
  Labels labels(network.size());
  for (NodeId node = 0; node < network.size(); ++node)
    labels[node] = chain.sets()[node][random.below(chain.sets()[node].size())];
  Partition halves(network, std::move(labels));
  split_communities(halves, {.least = halves.count()}, random);
  Partition start(network, labels_by_links(network, halves.labels(), run, random));
  const Labels kept =
      run.keeps_count()
          ? improve_partition(std::move(start), run.options.communities, run, Random(random.bits())).labels
          : start.labels();
  return rival_from(NodeSets(kept), chain, run, random);
}

}  // namespace

Chain best_of_rivals(Chain chain, Run& run, Random& random) {
  const double effort = chain->network().effort();
  // With light overlap few communities are fused, and on large graphs finding them would double the time.
  if (chain->overlapping_share() * std::sqrt(effort) < tuning::kHeavyOverlap)
    return effort > 1 ? regrouped_while_it_pays(std::move(chain), run, random) : std::move(chain);
  Contest contest(std::move(chain), run);
  // A chain that lost by far had too few communities, and so its rival may have had too.
  for (bool gained = true; gained;) {
    Chain rival = regrouped_while_it_pays(from_links(contest.best(), run, random), run, random);
    gained = contest.enter(std::move(rival), tuning::kLeastGain);
  }
  return std::move(contest).winner();
}

}  // namespace mdmc::solvers
