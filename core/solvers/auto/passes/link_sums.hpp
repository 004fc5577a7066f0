// The inner loop of every stage: a node's links, summed by the community at their other end. A sum in single
// precision stops growing after 2²⁴ terms, so those of a whole community, and of a huge hub, are in double.
#pragma once

#include <array>
#include <bit>
#include <type_traits>

#include "core/solvers/auto/guards.hpp"
#include "core/solvers/auto/network.hpp"
#include "core/support/sparse_sums.hpp"

namespace mdmc::solvers {

/// The weight if `holds`, and otherwise 0. It has no branch, since that could not be predicted.
inline float weight_if(bool holds, float weight) {
  return std::bit_cast<float>(std::bit_cast<std::uint32_t>(weight) & -static_cast<std::uint32_t>(holds));
}

/// So many terms can be summed in single precision to within a percent, at worst.
inline constexpr std::size_t kMostFloatTerms = 1U << 18U;

float add_outside_links_of_hub(std::span<const Neighbour> neighbours, const Labels& labels,
                               std::uint32_t home, SparseSums<float>& sums);

std::span<const Neighbour> sample_of_hub(std::span<const Neighbour> neighbours, std::vector<Neighbour>& room);

/// The `neighbours` if they are few enough to be summed in single precision. Otherwise an even sample of
/// them, kept in `room`, in which each has the weight of those that it stands for.
inline std::span<const Neighbour> summable(std::span<const Neighbour> neighbours,
                                           std::vector<Neighbour>& room) {
  return neighbours.size() <= kMostFloatTerms ? neighbours : sample_of_hub(neighbours, room);
}

/// Adds the links that leave `home` to `sums`, and returns the weight of the others. Those are most links,
/// and are summed in a register, where an addition need not wait for a store.
template <class Sum>
inline float add_outside_links(std::span<const Neighbour> neighbours, const Labels& labels,
                               std::uint32_t home, SparseSums<Sum>& sums) {
  constexpr std::size_t kRun = 64;
  struct End {
    std::uint32_t community;
    float weight;
  };
  if constexpr (std::is_same_v<Sum, float>) {
    if (neighbours.size() > kMostFloatTerms) [[unlikely]]
      return add_outside_links_of_hub(neighbours, labels, home, sums);
  }
  Sum inside = 0;
  for (std::size_t first = 0; first < neighbours.size(); first += kRun) {
    std::array<End, kRun> outside;
    std::size_t count = 0;
    for (const auto [other, weight] : neighbours.subspan(first, std::min(kRun, neighbours.size() - first))) {
      const std::uint32_t community = labels[other];
      outside[count] = {community, weight};
      count += community != home ? 1 : 0;
      inside += weight_if(community == home, weight);
    }
    sums.add_all(std::span<const End>(outside).first(count));
  }
  return static_cast<float>(inside);
}

/// Adds all links to the empty `sums`, whose first key is then `home`, even if no link leads there.
inline void add_links_home_first(std::span<const Neighbour> neighbours, const Labels& labels,
                                 std::uint32_t home, SparseSums<float>& sums) {
  sums.add(home, kTiny);
  const float inside = add_outside_links(neighbours, labels, home, sums);
  sums.add(home, inside);
}

/// Call before the turn of the first of the `coming` nodes. Asks for the labels around a later one, and for
/// the sums of those that have arrived.
[[gnu::always_inline]] inline void prefetch_link_sums(const Network& network, const Labels& labels,
                                                      const SparseSums<float>& sums,
                                                      std::span<const NodeId> coming) {
  if (network.size() <= kCachedNodes || coming.size() <= 6) return;
  for (const Neighbour& neighbour : network.neighbours[coming[6]])
    __builtin_prefetch(&labels[neighbour.node]);
  if (sums.key_count() <= kCachedCommunities) return;
  for (const Neighbour& neighbour : network.neighbours[coming[2]]) sums.prefetch(labels[neighbour.node]);
}

}  // namespace mdmc::solvers
