#include "core/solvers/auto/cover/graph_part.hpp"

#include <algorithm>

namespace mdmc::solvers {
namespace {

// A random share of a large community's members link as all do, and close as many of their paths.
double share_to_take(const Block& community, double wanted) {
  const double links = positive(community.links);
  return std::max(std::sqrt(wanted / links), tuning::kJudgedDegree * community.size / (2 * links));
}

}  // namespace

GraphPart part_to_judge(const Partition& partition, std::size_t least_links, Random& random) {
  const auto wanted = static_cast<double>(least_links);
  const Network& whole = partition.network();
  const Lists<NodeId> members = partition.members();
  Labels place(whole.size(), kNoLabel);
  std::vector<NodeId> nodes;
  std::vector<Link> links;
  SparseSums<double> links_to(partition.count());
  std::vector<bool> taken(partition.count());
  double left_out = 0;  // of the links inside large communities
  double between = 0;
  double lost = 0;  // for each link that is kept
  const auto is_enough = [&] { return static_cast<double>(links.size()) + left_out > wanted * (1 + lost); };
  for (std::size_t count = 0; count < partition.count() && (count < 2 || !is_enough()); ++count) {
    const auto tie = [&](std::uint32_t other) {
      return taken[other] ? -1 : links_to[other] / partition.blocks()[other].volume;
    };
    std::uint32_t next = links_to.keys().empty() ? partition.labels()[random.below(whole.size())]
                                                 : std::ranges::max(links_to.keys(), {}, tie);
    while (taken[next]) next = (next + 1) % partition.count();
    taken[next] = true;
    const double share = share_to_take(partition.blocks()[next], wanted);
    left_out += std::max(1 - share * share, 0.0) * partition.blocks()[next].links;
    for (const NodeId node : members[next]) {
      if (share < 1 && random.uniform() > share) continue;
      place[node] = static_cast<NodeId>(nodes.size());
      nodes.push_back(node);
      for (const auto [other, weight] : whole.neighbours[node]) {
        links_to.add(partition.labels()[other], weight);
        if (place[other] == kNoLabel) continue;
        links.push_back({place[other], place[node], weight});
        between += partition.labels()[other] == next ? 0 : 1;
      }
    }
    double ends_inside = 0;
    double leaving = 0;
    for (const std::uint32_t other : links_to.keys())
      (taken[other] ? ends_inside : leaving) += links_to[other];
    lost = 2 * leaving / positive(ends_inside);
  }
  const double distortion =
      1 + tuning::kDistortion * lost * between / positive(static_cast<double>(links.size()));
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
