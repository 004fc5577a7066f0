// The omega index (Collins and Dent), without visiting every pair of nodes.
//
// Nodes with the same communities in both covers form a class. The few largest communities become bits of a
// mask, and all pairs are first tallied by their masks alone. Only pairs of classes that share one of the
// remaining, smaller communities are then visited, to correct their tally.
#include <algorithm>
#include <bit>
#include <map>
#include <numeric>
#include <span>

#include "core/metrics/cover_pair.hpp"
#include "mdmc/metrics.hpp"

namespace mdmc {
namespace {

using Mask = std::uint64_t;

/// Pairs of nodes, by how many communities they share in each cover.
class PairTally {
 public:
  explicit PairTally(std::size_t most_shared) : first_(most_shared + 1), second_(most_shared + 1) {}

  void add(std::size_t in_first, std::size_t in_second, double pairs) {
    first_[in_first] += pairs;
    second_[in_second] += pairs;
    agreeing_ += in_first == in_second ? pairs : 0;
  }

  double omega() const {
    const double pairs = std::accumulate(first_.begin(), first_.end(), 0.0);
    if (agreeing_ == pairs) return 1;
    const double expected = std::inner_product(first_.begin(), first_.end(), second_.begin(), 0.0) / pairs;
    return (agreeing_ - expected) / (pairs - expected);
  }

 private:
  std::vector<double> first_;
  std::vector<double> second_;
  double agreeing_ = 0;
};

/// Communities of both covers are numbered together, the first cover's below `first_count`.
struct Classes {
  Lists<std::uint32_t> communities;
  std::vector<double> size;
  Lists<std::uint32_t> by_community;
  std::size_t first_count = 0;
  std::size_t most_communities = 0;
};

Classes classes_of(const metrics::CoverPair& pair) {
  Classes classes;
  classes.first_count = pair.first.communities.size();
  Lists<std::uint32_t> of_node;
  for (std::size_t node = 0; node < pair.node_count; ++node) {
    for (const std::uint32_t community : pair.first.by_node[node]) of_node.push(community);
    for (const std::uint32_t community : pair.second.by_node[node])
      of_node.push(static_cast<std::uint32_t>(classes.first_count + community));
    of_node.end_list();
  }
  std::vector<std::uint32_t> order(pair.node_count);
  std::iota(order.begin(), order.end(), 0U);
  const auto before = [&](std::uint32_t a, std::uint32_t b) {
    return std::lexicographical_compare(of_node[a].begin(), of_node[a].end(), of_node[b].begin(),
                                        of_node[b].end());
  };
  std::sort(order.begin(), order.end(), before);
  for (std::size_t at = 0; at < order.size(); ++at) {
    if (at == 0 || before(order[at - 1], order[at])) {
      for (const std::uint32_t community : of_node[order[at]]) classes.communities.push(community);
      classes.communities.end_list();
      classes.size.push_back(0);
      classes.most_communities = std::max(classes.most_communities, of_node[order[at]].size());
    }
    ++classes.size.back();
  }
  classes.by_community = {classes.first_count + pair.second.communities.size(), [&](const auto& add) {
                            for (std::uint32_t index = 0; index < classes.size.size(); ++index) {
                              for (const std::uint32_t community : classes.communities[index])
                                add(community, index);
                            }
                          }};
  return classes;
}

struct Giants {
  std::vector<bool> is_giant;        ///< for each community
  std::vector<Mask> mask;            ///< for each class
  std::map<Mask, double> mask_size;  ///< nodes with each mask
  Mask first_bits = 0;
  double cost = 0;  ///< pairs to visit
};

Giants make_giants(const Classes& classes, std::span<const std::uint32_t> chosen) {
  Giants giants;
  giants.is_giant.resize(classes.by_community.size());
  giants.mask.resize(classes.size.size());
  for (std::size_t bit = 0; bit < chosen.size(); ++bit) {
    giants.is_giant[chosen[bit]] = true;
    if (chosen[bit] < classes.first_count) giants.first_bits |= Mask{1} << bit;
    for (const std::uint32_t index : classes.by_community[chosen[bit]]) giants.mask[index] |= Mask{1} << bit;
  }
  for (std::size_t index = 0; index < giants.mask.size(); ++index)
    giants.mask_size[giants.mask[index]] += classes.size[index];
  const auto squared = [](std::size_t count) {
    return static_cast<double>(count) * static_cast<double>(count);
  };
  giants.cost = squared(giants.mask_size.size());
  for (std::size_t community = 0; community < giants.is_giant.size(); ++community) {
    if (!giants.is_giant[community]) giants.cost += squared(classes.by_community[community].size());
  }
  return giants;
}

Giants cheapest_giants(const Classes& classes) {
  std::vector<std::uint32_t> order(classes.by_community.size());
  std::iota(order.begin(), order.end(), 0U);
  std::stable_sort(order.begin(), order.end(), [&](std::uint32_t a, std::uint32_t b) {
    return classes.by_community[a].size() > classes.by_community[b].size();
  });
  Giants best = make_giants(classes, {});
  for (const std::size_t count : {4U, 16U, 64U}) {
    Giants candidate = make_giants(classes, std::span(order).first(std::min(count, order.size())));
    if (candidate.cost < best.cost) best = std::move(candidate);
  }
  return best;
}

double pairs_between(double size, double other_size, bool same) {
  return same ? size * (size - 1) / 2 : size * other_size;
}

}  // namespace

double omega(const Cover& first, const Cover& second) {
  const metrics::CoverPair pair(first, second);
  if (const auto score = pair.trivial_score()) return *score;
  const Classes classes = classes_of(pair);
  const Giants giants = cheapest_giants(classes);
  const auto in_first = [&](Mask shared) {
    return static_cast<std::size_t>(std::popcount(shared & giants.first_bits));
  };
  const auto in_second = [&](Mask shared) {
    return static_cast<std::size_t>(std::popcount(shared & ~giants.first_bits));
  };

  PairTally tally(classes.most_communities);
  for (auto one = giants.mask_size.begin(); one != giants.mask_size.end(); ++one) {
    for (auto other = one; other != giants.mask_size.end(); ++other) {
      const Mask shared = one->first & other->first;
      tally.add(in_first(shared), in_second(shared), pairs_between(one->second, other->second, one == other));
    }
  }

  constexpr std::uint64_t kSecondUnit = 1ULL << 32U;  // the two covers' counts share one word
  SparseSums<std::uint64_t> small_shared(classes.size.size());
  for (std::uint32_t one = 0; one < classes.size.size(); ++one) {
    for (const std::uint32_t community : classes.communities[one]) {
      if (giants.is_giant[community]) continue;
      for (const std::uint32_t other : classes.by_community[community]) {
        if (other > one) break;
        small_shared.add(other, community < classes.first_count ? 1 : kSecondUnit);
      }
    }
    for (const std::uint32_t other : small_shared.keys()) {
      const Mask shared = giants.mask[one] & giants.mask[other];
      const double pairs = pairs_between(classes.size[one], classes.size[other], one == other);
      tally.add(in_first(shared), in_second(shared), -pairs);
      tally.add(in_first(shared) + small_shared[other] % kSecondUnit,
                in_second(shared) + small_shared[other] / kSecondUnit, pairs);
    }
    small_shared.clear();
  }
  return tally.omega();
}

}  // namespace mdmc
