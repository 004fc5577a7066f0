// Scores that pair each community with its most similar counterpart.
#include <algorithm>
#include <numeric>

#include "core/metrics/cover_pair.hpp"
#include "mdmc/metrics.hpp"

namespace mdmc {
namespace {

double mean_over_communities(const std::vector<double>& scores, const Cover& cover) {
  const auto count =
      std::count_if(cover.begin(), cover.end(), [](const Community& members) { return !members.empty(); });
  return std::accumulate(scores.begin(), scores.end(), 0.0) / static_cast<double>(count);
}

}  // namespace

double best_match_f1(const Cover& first, const Cover& second) {
  const metrics::CoverPair pair(first, second);
  if (const auto score = pair.trivial_score()) return *score;
  std::vector<double> best_of_first(first.size());
  std::vector<double> best_of_second(second.size());
  pair.for_each_intersection([&](std::size_t x, std::size_t y, double both) {
    const double f1 = 2 * both / (pair.first.size_of(x) + pair.second.size_of(y));
    best_of_first[x] = std::max(best_of_first[x], f1);
    best_of_second[y] = std::max(best_of_second[y], f1);
  });
  return (mean_over_communities(best_of_first, first) + mean_over_communities(best_of_second, second)) / 2;
}

std::vector<Match> match_communities(const Cover& found, const Cover& truth) {
  constexpr double kLeastJaccard = 0.5;
  const metrics::CoverPair pair(found, truth);
  std::vector<Match> matches(found.size());
  pair.for_each_intersection([&](std::size_t x, std::size_t y, double both) {
    const double jaccard = both / (pair.first.size_of(x) + pair.second.size_of(y) - both);
    if (jaccard <= matches[x].jaccard) return;
    matches[x].jaccard = jaccard;
    if (jaccard >= kLeastJaccard) matches[x].community = y;
  });
  return matches;
}

OverlapDetection overlap_detection(const Cover& found, const Cover& truth) {
  const metrics::CoverPair pair(found, truth);
  double claimed = 0;
  double actual = 0;
  double both = 0;
  for (NodeId node = 0; node < pair.node_count; ++node) {
    const double is_claimed = pair.first.by_node[node].size() > 1 ? 1 : 0;
    const double is_actual = pair.second.by_node[node].size() > 1 ? 1 : 0;
    claimed += is_claimed;
    actual += is_actual;
    both += is_claimed * is_actual;
  }
  const auto share_of = [&](double all) { return all > 0 ? std::optional(both / all) : std::nullopt; };
  return {share_of(claimed), share_of(actual)};
}

}  // namespace mdmc
