#include "core/solvers/auto/passes/link_sums.hpp"

namespace mdmc::solvers {

float add_outside_links_of_hub(std::span<const Neighbour> neighbours, const Labels& labels,
                               std::uint32_t home, SparseSums<float>& sums) {
  SparseSums<double> exact(sums.key_count());
  const float inside = add_outside_links(neighbours, labels, home, exact);
  for (const std::uint32_t community : exact.keys())
    sums.add(community, static_cast<float>(exact[community]));
  return inside;
}

std::span<const Neighbour> sample_of_hub(std::span<const Neighbour> neighbours,
                                         std::vector<Neighbour>& room) {
  const std::size_t stride = 1 + neighbours.size() / kMostFloatTerms;
  room.clear();
  for (std::size_t at = 0; at < neighbours.size(); ++at) {
    if (at % stride == 0) room.push_back({neighbours[at].node, 0});
    room.back().weight += neighbours[at].weight;
  }
  return room;
}

}  // namespace mdmc::solvers
