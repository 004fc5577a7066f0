#include "core/solvers/auto/cover/pair_model.hpp"

#include <algorithm>
#include <cmath>

#include "core/solvers/auto/cover/ties.hpp"
#include "core/solvers/auto/cover/urn.hpp"

namespace mdmc::solvers {
namespace {

int longest_run(const Network& network) {
  return 1 + static_cast<int>(*std::max_element(network.degree.begin(), network.degree.end()));
}

double odds_of(double log_odds) { return std::exp(std::min(log_odds, 300.0)); }

// Only communities to which a node has links are seen, so each likelihood is conditional on b > 0.
std::pair<double, PairFit> best_overlap(const std::vector<Tie>& ties, const std::vector<double>& log_if_both,
                                        double concentration, int longest) {
  const Urn urn(concentration, longest);
  double alone = 0;
  std::vector<double> ratio(ties.size());
  std::vector<double> seen(ties.size());
  for (std::size_t at = 0; at < ties.size(); ++at) {
    const Tie& tie = ties[at];
    const double own = urn.log_chance(tie.outside, tie.inside, tie.share);
    alone += own;
    ratio[at] = tie.affinity * odds_of(log_if_both[at] - own);
    seen[at] = std::max(-std::expm1(urn.log_chance(0, tie.inside + tie.outside, tie.share)), 1e-12);
  }
  const auto fit_at = [&](double overlap) {
    double fit = alone;
    for (std::size_t at = 0; at < ties.size(); ++at)
      fit += std::log((1 + overlap * ratio[at]) / (seen[at] + overlap * ties[at].affinity));
    return fit;
  };
  // In a small graph, one node between two communities would otherwise be its own evidence that overlaps are
  // common.
  std::pair<double, PairFit> best{fit_at(tuning::kNegligible), {concentration, tuning::kNegligible}};
  for (double overlap = 1; overlap > tuning::kNegligible; overlap /= 2) {
    if (const double fit = fit_at(overlap) - tuning::kClearNats; fit > best.first)
      best = {fit, {concentration, overlap}};
  }
  return best;
}

PairFit fit_to(const std::vector<Tie>& ties, int longest) {
  const Urn members(tuning::kMemberConcentration, longest);
  std::vector<double> log_if_both;
  for (const Tie& tie : ties)
    log_if_both.push_back(
        members.log_even_chance(static_cast<int>(tie.outside), static_cast<int>(tie.inside)));
  std::vector<std::pair<double, PairFit>> fits(
      static_cast<std::size_t>(std::log2(tuning::kMostConcentration)));
  tbb::parallel_for(std::size_t{0}, fits.size(),
                    [&](std::size_t at) { fits[at] = best_overlap(ties, log_if_both, 2 << at, longest); });
  auto [likelihood, best] = *std::max_element(fits.begin(), fits.end(),
                                              [](const auto& a, const auto& b) { return a.first < b.first; });
  // One node between two communities must not be its own evidence that nodes differ, either.
  best.nodes_differ = likelihood > fits.back().first + tuning::kClearNats;
  return best.nodes_differ ? best : fits.back().second;
}

/// The odds of being in both communities of a tie, and in the other alone, against the node's own alone.
class TieOdds {
 public:
  TieOdds(const PairFit& fit, int longest)
      : overlap_(fit.overlap),
        sole_(fit.concentration, longest),
        members_(tuning::kMemberConcentration, longest) {}

  /// Without `always_both`, the second is left at 0 where it cannot decide a membership.
  std::pair<double, double> operator()(const Tie& tie, bool always_both) const {
    const auto [a, b] = std::pair(static_cast<int>(tie.inside), static_cast<int>(tie.outside));
    const double prior = overlap_ * tie.affinity;
    if (a + b <= kShortRun) {
      const double per_own = 1 / sole_.chance(b, a, tie.share);
      const double both = prior * members_.even_chance(b, a) * per_own;
      return {both,
              always_both || both > 1 ? tie.size_ratio * sole_.chance(a, b, tie.back_share) * per_own : 0};
    }
    const double own = sole_.log_chance(tie.outside, tie.inside, tie.share);
    const double both = prior * odds_of(members_.log_even_chance(b, a) - own);
    return {both,
            always_both || both > 1
                ? tie.size_ratio * odds_of(sole_.log_chance(tie.inside, tie.outside, tie.back_share) - own)
                : 0};
  }

 private:
  double overlap_;
  Urn sole_;
  Urn members_;
};

}  // namespace

PairModel::PairModel(const Partition& partition, Run& run)
    : partition_(partition), members_(partition.members()) {
  const Network& network = partition.network();
  run.count(network.link_count());
  const auto stride = static_cast<NodeId>(1 + network.size() / tuning::kSampleSize);
  std::vector<std::vector<Tie>> sampled(network.size() / stride + 1);
  for_ties(partition, members_, stride,
           [&](NodeId node, const std::vector<Tie>& own) { sampled[node / stride] = own; });
  std::vector<Tie> sample;
  for (const std::vector<Tie>& own : sampled) sample.insert(sample.end(), own.begin(), own.end());
  fit_ = fit_to(sample, longest_run(network));
}

Memberships PairModel::memberships(bool home_probabilities) const {
  const Labels& labels = partition_.labels();
  const TieOdds odds(fit_, longest_run(partition_.network()));
  std::vector<float> at_home(labels.size(), 1);
  std::vector<std::uint8_t> overlaps(labels.size());
  using Further = std::pair<NodeId, Held>;
  std::vector<std::vector<Further>> further(partition_.count());  // by the node's community
  for_ties(partition_, members_, 1, [&](NodeId node, const std::vector<Tie>& ties) {
    double odds_of_leaving = 0;
    for (const Tie& tie : ties) {
      const auto [both, only_other] = odds(tie, home_probabilities);
      odds_of_leaving += only_other / (1 + both);
      if (both <= 1 + only_other) continue;
      overlaps[node] = 1;
      further[labels[node]].push_back(
          {node, {tie.community, static_cast<float>((both + only_other) / (1 + both + only_other))}});
    }
    if (home_probabilities) at_home[node] = static_cast<float>(1 / (1 + odds_of_leaving));
  });
  // Each community's are in the order of their nodes.
  return Memberships::filled(labels.size(), [&](NodeId node, Memberships& memberships) {
    memberships.push({labels[node], at_home[node]});
    if (overlaps[node] == 0) return;
    const std::vector<Further>& listed = further[labels[node]];
    for (auto more = std::ranges::lower_bound(listed, node, {}, &Further::first);
         more != listed.end() && more->first == node; ++more)
      memberships.push(more->second);
  });
}

}  // namespace mdmc::solvers
