#include "core/solvers/auto/cover/graph_part.hpp"

#include <algorithm>

namespace mdmc::solvers {

GraphPart part_to_judge(const Partition& partition, Random& random) {
  const Network& whole = partition.network();
  const Lists<NodeId> members = partition.members();
  Labels place(whole.size(), kNoLabel);
  std::vector<NodeId> nodes;
  std::vector<Link> links;
  SparseSums<double> links_to(partition.count());
  std::vector<bool> taken(partition.count());
  std::size_t ends = 0;
  double distortion = 1;
  const auto is_enough = [&] {
    return static_cast<double>(links.size()) > tuning::kJudgedLinks * distortion / 4;
  };
  for (std::size_t count = 0; count < partition.count() && (count < 2 || !is_enough()); ++count) {
    const auto tie = [&](std::uint32_t other) {
      return taken[other] ? -1 : links_to[other] / partition.blocks()[other].volume;
    };
    std::uint32_t next = links_to.keys().empty() ? partition.labels()[random.below(whole.size())]
                                                 : std::ranges::max(links_to.keys(), {}, tie);
    while (taken[next]) next = (next + 1) % partition.count();
    taken[next] = true;
    for (const NodeId node : members[next]) {
      place[node] = static_cast<NodeId>(nodes.size());
      nodes.push_back(node);
      ends += whole.neighbours[node].size();
      for (const auto [other, weight] : whole.neighbours[node]) {
        links_to.add(partition.labels()[other], weight);
        if (place[other] != kNoLabel) links.push_back({place[other], place[node], weight});
      }
    }
    distortion = static_cast<double>(ends) / positive(static_cast<double>(links.size())) - 1;
  }
  Network part(nodes.size(), std::move(links), random);
  part.two_mode = whole.two_mode;
  Labels labels;
  for (const NodeId node : part.original) {
    labels.push_back(partition.labels()[nodes[node]]);
    if (!whole.outward.empty()) part.outward.push_back(whole.outward[nodes[node]]);
  }
  return {std::move(part), std::move(labels), distortion};
}

}  // namespace mdmc::solvers
