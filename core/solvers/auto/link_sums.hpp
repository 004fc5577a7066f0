// The inner loop of every stage: a node's links, summed by the community at their other end.
#pragma once

#include <array>
#include <bit>

#include "core/solvers/auto/network.hpp"
#include "core/support/sparse_sums.hpp"

namespace mdmc::solvers {

/// Or else 0, without a branch, which could not be predicted.
inline float weight_if(bool holds, float weight) {
  return std::bit_cast<float>(std::bit_cast<std::uint32_t>(weight) & -static_cast<std::uint32_t>(holds));
}

/// Adds the links that leave `home` to `sums`, and returns the weight of the others. Most links stay inside,
/// and in memory each addition to their sum would wait for the one before.
inline float add_outside_links(std::span<const Neighbour> neighbours, const Labels& labels,
                               std::uint32_t home, SparseSums<float>& sums) {
  constexpr std::size_t kRun = 64;
  struct End {
    std::uint32_t community;
    float weight;
  };
  float inside = 0;
  for (std::size_t first = 0; first < neighbours.size(); first += kRun) {
    std::array<End, kRun> outside;
    std::size_t count = 0;
    for (const auto [other, weight] : neighbours.subspan(first, std::min(kRun, neighbours.size() - first))) {
      const std::uint32_t community = labels[other];
      outside[count] = {community, weight};
      count += community != home ? 1 : 0;
      inside += weight_if(community == home, weight);
    }
    for (const auto [community, weight] : std::span(outside).first(count)) sums.add(community, weight);
  }
  return inside;
}

/// Call before the turn of the first of the `coming` nodes. Asks for the labels around a later one, and for
/// the sums of those that have arrived, with what `prefetch(community)` adds.
template <class Prefetch>
[[gnu::always_inline]] inline void prefetch_link_sums(const Network& network, const Labels& labels,
                                                      const SparseSums<float>& sums,
                                                      std::span<const NodeId> coming,
                                                      const Prefetch& prefetch) {
  if (network.size() <= kCachedNodes || coming.size() <= 4) return;
  for (const Neighbour& neighbour : network.neighbours[coming[4]])
    __builtin_prefetch(&labels[neighbour.node]);
  if (sums.key_count() <= kCachedCommunities) return;
  for (const Neighbour& neighbour : network.neighbours[coming[1]]) {
    sums.prefetch(labels[neighbour.node]);
    prefetch(labels[neighbour.node]);
  }
}

}  // namespace mdmc::solvers
