// The inner loop of every stage: a node's links, summed by the community at their other end.
#pragma once

#include <array>
#include <bit>

#include "core/solvers/auto/network.hpp"
#include "core/support/sparse_sums.hpp"

namespace mdmc::solvers {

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
      const std::uint32_t leaves = labels[other] != home ? 1 : 0;
      outside[count] = {labels[other], weight};
      count += leaves;
      inside += std::bit_cast<float>(std::bit_cast<std::uint32_t>(weight) & (leaves - 1));
    }
    for (const auto [community, weight] : std::span(outside).first(count)) sums.add(community, weight);
  }
  return inside;
}

}  // namespace mdmc::solvers
