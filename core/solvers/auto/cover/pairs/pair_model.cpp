#include "core/solvers/auto/cover/pairs/pair_model.hpp"

#include <algorithm>
#include <cmath>

#include "core/solvers/auto/cover/pairs/outside_links.hpp"
#include "core/solvers/auto/cover/pairs/urn.hpp"

namespace mdmc::solvers {
namespace {

int longest_run(const Network& network) {
  return 1 + static_cast<int>(*std::max_element(network.degree.begin(), network.degree.end()));
}

// Only communities to which a node has links are seen, so each likelihood is conditional on b > 0.
std::pair<double, PairFit> best_overlap(const std::vector<OutsideLinks>& cases,
                                        const std::vector<double>& log_if_both, double concentration,
                                        int longest) {
  const Urn urn(concentration, longest);
  double alone = 0;
  std::vector<double> ratio(cases.size());
  std::vector<double> seen(cases.size());
  for (std::size_t at = 0; at < cases.size(); ++at) {
    const OutsideLinks& links = cases[at];
    const double own = urn.log_chance(links.outside, links.inside, links.share);
    alone += own;
    ratio[at] = links.affinity * odds_of(log_if_both[at] - own);
    seen[at] = positive(-std::expm1(urn.log_chance(0, links.inside + links.outside, links.share)));
  }
  const auto fit_at = [&](double overlap) {
    double fit = alone;
    for (std::size_t at = 0; at < cases.size(); ++at)
      fit += std::log((1 + overlap * ratio[at]) / (seen[at] + overlap * cases[at].affinity));
    return fit;
  };
  // In a small graph, one node between two communities would otherwise be its own evidence that overlaps are
  // common.
  std::pair<double, PairFit> best{fit_at(tuning::kLeastOverlap), {concentration, tuning::kLeastOverlap}};
  for (double overlap = 1; overlap > tuning::kLeastOverlap; overlap /= 2) {
    if (const double fit = fit_at(overlap) - tuning::kClearNats; fit > best.first)
      best = {fit, {concentration, overlap}};
  }
  return best;
}

PairFit fit_to(const std::vector<OutsideLinks>& cases, int longest) {
  const Urn members(tuning::kMemberConcentration, longest);
  std::vector<double> log_if_both;
  for (const OutsideLinks& links : cases)
    log_if_both.push_back(
        members.log_even_chance(static_cast<int>(links.outside), static_cast<int>(links.inside)));
  std::vector<std::pair<double, PairFit>> fits(
      static_cast<std::size_t>(std::log2(tuning::kMostConcentration)));
  tbb::parallel_for(std::size_t{0}, fits.size(),
                    [&](std::size_t at) { fits[at] = best_overlap(cases, log_if_both, 2 << at, longest); });
  auto [likelihood, best] = *std::max_element(fits.begin(), fits.end(),
                                              [](const auto& a, const auto& b) { return a.first < b.first; });
  // One node between two communities must not be its own evidence that nodes differ, either.
  best.nodes_differ = likelihood > fits.back().first + tuning::kClearNats;
  return best.nodes_differ ? best : fits.back().second;
}

/// The odds of being in both communities, and in the other alone, against being in its own alone.
class MembershipOdds {
 public:
  MembershipOdds(const PairFit& fit, int longest)
      : overlap_(fit.overlap),
        sole_(fit.concentration, longest),
        members_(tuning::kMemberConcentration, longest) {}

  /// Without `always_both`, the second is left at 0 where it cannot decide a membership.
  std::pair<double, double> operator()(const OutsideLinks& links, bool always_both) const {
    const auto [a, b] = std::pair(static_cast<int>(links.inside), static_cast<int>(links.outside));
    const double prior = overlap_ * links.affinity;
    if (a + b <= kShortRun) {
      const double per_own = 1 / sole_.chance(b, a, links.share);
      const double both = prior * members_.even_chance(b, a) * per_own;
      return {both, always_both || both > 1
                        ? links.size_ratio * sole_.chance(a, b, links.back_share) * per_own
                        : 0};
    }
    const double own = sole_.log_chance(links.outside, links.inside, links.share);
    const double both = prior * odds_of(members_.log_even_chance(b, a) - own);
    return {both, always_both || both > 1
                      ? links.size_ratio *
                            odds_of(sole_.log_chance(links.inside, links.outside, links.back_share) - own)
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
  std::vector<std::vector<OutsideLinks>> sampled(network.size() / stride + 1);
  for_outside_links(partition, members_, stride,
                    [&](NodeId node, const std::vector<OutsideLinks>& own) { sampled[node / stride] = own; });
  std::vector<OutsideLinks> sample;
  for (const std::vector<OutsideLinks>& own : sampled) sample.insert(sample.end(), own.begin(), own.end());
  fit_ = fit_to(sample, longest_run(network));
}

Memberships PairModel::memberships(bool home_probabilities) const {
  const Labels& labels = partition_.labels();
  const MembershipOdds odds(fit_, longest_run(partition_.network()));
  std::vector<float> at_home(labels.size(), 1);
  std::vector<std::uint8_t> overlaps(labels.size());
  using Further = std::pair<NodeId, PackedMembership>;
  std::vector<std::vector<Further>> further(partition_.count());  // by the node's community
  for_outside_links(partition_, members_, 1, [&](NodeId node, const std::vector<OutsideLinks>& cases) {
    double odds_of_leaving = 0;
    for (const OutsideLinks& links : cases) {
      const auto [both, only_other] = odds(links, home_probabilities);
      odds_of_leaving += only_other / (1 + both);
      if (both <= 1 + only_other) continue;
      overlaps[node] = 1;
      further[labels[node]].push_back(
          {node, {links.community, static_cast<float>((both + only_other) / (1 + both + only_other))}});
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
