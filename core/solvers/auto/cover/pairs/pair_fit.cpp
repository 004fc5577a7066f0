#include "core/solvers/auto/cover/pairs/pair_fit.hpp"

#include <algorithm>
#include <cmath>

#include "core/solvers/auto/cover/pairs/outside_links.hpp"
#include "core/solvers/auto/cover/pairs/urn.hpp"

namespace mdmc::solvers {
namespace {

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

}  // namespace

PairFit fit_pairs(const Partition& partition, std::span<const float> outliers, Run& run) {
  const Network& network = partition.network();
  run.count(network.link_count());
  const auto stride = static_cast<NodeId>(1 + network.size() / tuning::kSampleSize);
  std::vector<std::vector<OutsideLinks>> sampled(network.size() / stride + 1);
  for_outside_links(partition, partition.border_members(), stride,
                    [&](NodeId node, const std::vector<OutsideLinks>& own) {
                      if (!is_outlier(outliers, node)) sampled[node / stride] = own;
                    });
  std::vector<OutsideLinks> sample;
  for (const std::vector<OutsideLinks>& own : sampled) sample.insert(sample.end(), own.begin(), own.end());
  return fit_to(sample, longest_run(network));
}

}  // namespace mdmc::solvers
