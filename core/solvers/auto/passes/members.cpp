#include "core/solvers/auto/passes/members.hpp"

#include <algorithm>
#include <array>

namespace mdmc::solvers {

Lists<Neighbour> links_inside(const Network& network, const Lists<NodeId>& members, const Labels& place,
                              std::size_t first, std::size_t last) {
  constexpr std::size_t kRun = 64;
  const auto origin = static_cast<NodeId>(members.start(first));
  Lists<Neighbour> inside;
  std::array<Neighbour, kRun> kept;
  inside.reserve((members.start(last) - origin) * network.neighbours.items().size() / network.size());
  for (std::size_t community = first; community < last; ++community) {
    const std::size_t start = members.start(community);
    const std::span<const NodeId> own = members[community];
    for (const NodeId& member : own) {
      prefetch_members(network.neighbours, members, member, place);
      for (std::span<const Neighbour> left = network.neighbours[member]; !left.empty();) {
        const std::span<const Neighbour> run = left.first(std::min(kRun, left.size()));
        std::size_t count = 0;
        for (const auto [other, weight] : run) {
          kept[count] = {place[other] - origin, weight};
          count += place[other] - start < own.size() ? 1 : 0;
        }
        inside.push_all(std::span(kept).first(count));
        left = left.subspan(run.size());
      }
      inside.end_list();
    }
  }
  return inside;
}

}  // namespace mdmc::solvers
