// Normalised mutual information: the ordinary one, and that of McDaid, Greene and Hurley for overlapping
// covers, which treats each community as a binary variable and explains it by its best match.
#include <algorithm>
#include <cmath>
#include <numeric>

#include "core/metrics/cover_pair.hpp"
#include "mdmc/metrics.hpp"

namespace mdmc {
namespace {

using metrics::CoverPair;
using metrics::IndexedCover;

double entropy_term(double count, double total) { return count > 0 ? -count * std::log(count / total) : 0; }

double binary_entropy(double size, double total) {
  return entropy_term(size, total) + entropy_term(total - size, total);
}

/// One cover's communities, and how much of each the other cover explains.
struct Explained {
  Explained(const IndexedCover& cover, double total) : information(cover.communities.size()) {
    for (std::size_t community = 0; community < information.size(); ++community) {
      entropy.push_back(binary_entropy(cover.size_of(community), total));
      entropy_sum += entropy.back();
      communities += cover.size_of(community) > 0 ? 1 : 0;
    }
  }

  void offer(std::size_t community, double shared) {
    information[community] = std::max(information[community], shared);
  }

  double information_sum() const { return std::accumulate(information.begin(), information.end(), 0.0); }

  double mean_share() const {
    double sum = 0;
    for (std::size_t community = 0; community < entropy.size(); ++community) {
      if (entropy[community] > 0) sum += information[community] / entropy[community];
    }
    return sum / communities;
  }

  std::vector<double> entropy;
  std::vector<double> information;
  double entropy_sum = 0;
  double communities = 0;
};

double bounded_share(double part, double whole) { return whole > 0 ? std::clamp(part / whole, 0.0, 1.0) : 0; }

// Nodes outside every community are singletons.
double partition_entropy(const IndexedCover& cover, double total) {
  double sum = (total - static_cast<double>(cover.by_node.items().size())) * entropy_term(1, total);
  for (std::size_t community = 0; community < cover.communities.size(); ++community)
    sum += entropy_term(cover.size_of(community), total);
  return sum;
}

}  // namespace

OverlappingNmi overlapping_nmi(const Cover& first, const Cover& second) {
  const CoverPair pair(first, second);
  if (const auto score = pair.trivial_score()) return {*score, *score, *score};
  const auto total = static_cast<double>(pair.node_count);
  Explained left(pair.first, total);
  Explained right(pair.second, total);
  pair.for_each_intersection([&](std::size_t x, std::size_t y, double both) {
    const double only_x = pair.first.size_of(x) - both;
    const double only_y = pair.second.size_of(y) - both;
    const double agreement = entropy_term(both, total) + entropy_term(total - both - only_x - only_y, total);
    const double disagreement = entropy_term(only_x, total) + entropy_term(only_y, total);
    if (agreement <= disagreement) return;  // nearer to the complement than to the community
    const double shared = left.entropy[x] + right.entropy[y] - agreement - disagreement;
    left.offer(x, shared);
    right.offer(y, shared);
  });
  const double mutual = (left.information_sum() + right.information_sum()) / 2;
  return {.max = bounded_share(mutual, std::max(left.entropy_sum, right.entropy_sum)),
          .lfk = bounded_share(left.mean_share() + right.mean_share(), 2),
          .sum = bounded_share(mutual, (left.entropy_sum + right.entropy_sum) / 2)};
}

std::optional<double> nmi(const Cover& first, const Cover& second) {
  const CoverPair pair(first, second);
  if (pair.first.overlaps() || pair.second.overlaps()) return std::nullopt;
  if (const auto score = pair.trivial_score()) return score;
  const auto total = static_cast<double>(pair.node_count);
  double joint = 0;
  double singletons = total;
  pair.for_each_intersection([&](std::size_t, std::size_t, double both) {
    joint += entropy_term(both, total);
    singletons -= both;
  });
  joint += singletons * entropy_term(1, total);
  const double entropies = partition_entropy(pair.first, total) + partition_entropy(pair.second, total);
  return bounded_share(entropies - joint, entropies / 2);
}

}  // namespace mdmc
