#include "core/solvers/auto/levels/largest_size.hpp"

#include <algorithm>

#include "core/solvers/auto/levels/dendrogram.hpp"

namespace mdmc::solvers {
namespace {

// The children of a community that is too large take its place, at one resolution after the other, unless
// it would shatter. A node that is left alone joins a sibling with room.
Labels down_the_tree(const Grouping& grouping, const Labels& parents, std::size_t most, Run& run) {
  const Network& network = grouping.network();
  Labels labels = parents;
  std::vector<std::size_t> sizes;
  const auto any_too_large = [&] {
    sizes.assign(count_of(labels), 0);
    for (const std::uint32_t label : labels) ++sizes[label];
    return std::ranges::max(sizes) > most;
  };
  if (!any_too_large()) return labels;
  const Dendrogram below = dendrogram_below(grouping, parents, run);
  for (std::size_t step = below.steps.size(); step-- > 0;) {
    const Labels children = below.labels_at(step);
    std::vector<double> kept(sizes.size());  // beyond the least
    for_each_link(network, [&](NodeId node, const Neighbour& other) {
      if (labels[node] == labels[other.node])
        kept[labels[node]] +=
            other.weight * ((children[node] == children[other.node] ? 1 : 0) - tuning::kLeastKept);
    });
    for (NodeId node = 0; node < labels.size(); ++node) {
      if (sizes[labels[node]] > most && kept[labels[node]] >= 0)
        labels[node] = static_cast<std::uint32_t>(sizes.size()) + children[node];
    }
    labels = compacted(std::move(labels));
    if (!any_too_large()) break;
  }
  SparseSums<double> links_to(sizes.size());
  for (NodeId node = 0; node < labels.size(); ++node) {
    if (sizes[labels[node]] > 1) continue;
    for (const auto [other, weight] : network.neighbours[node]) {
      if (parents[other] == parents[node] && sizes[labels[other]] < most) links_to.add(labels[other], weight);
    }
    std::pair<double, std::uint32_t> best{0, labels[node]};
    links_to.drain([&](std::uint32_t label, double links) { best = std::max(best, {links, label}); });
    --sizes[labels[node]];
    ++sizes[labels[node] = best.second];
  }
  return compacted(std::move(labels));
}

Labels with_large_cut(const Grouping& grouping, Labels labels, const Constraints& limits, Run& run) {
  const Lists<NodeId> members = members_of(labels);
  const auto too_large = [&](NodeId node) { return members[labels[node]].size() > limits.most; };
  if (!any_index(labels.size(), too_large)) return labels;
  // Each vertex is a free node of a large community, the fixed nodes of one, or a whole small community.
  Labels vertices(labels.size());
  for (NodeId node = 0; node < labels.size(); ++node)
    vertices[node] = too_large(node) && !limits.is_fixed(node)
                         ? node
                         : static_cast<std::uint32_t>(labels.size()) + labels[node];
  vertices = compacted(std::move(vertices));
  const GroupGraph inside = grouping.within(labels);
  GroupGraph graph = contracted(inside.neighbours, inside.mass, vertices);
  graph.nodes.resize(graph.size());
  for (const std::uint32_t vertex : vertices) ++graph.nodes[vertex];
  for (double resolution = grouping.finest_resolution(); resolution >= tuning::kLeastResolution;
       resolution /= 2) {
    run.count(graph.neighbours.items().size() / 2);
    const Labels merged = coarsen(graph, resolution / grouping.network().volume, 1, limits.most);
    for (std::uint32_t& vertex : vertices) vertex = merged[vertex];
  }
  return vertices;
}

}  // namespace

Labels within_largest_size(const Grouping& grouping, Labels labels, const Constraints& limits, Run& run) {
  // The tree would part the fixed groups.
  if (limits.group.empty()) labels = down_the_tree(grouping, compacted(std::move(labels)), limits.most, run);
  return with_large_cut(grouping, std::move(labels), limits, run);
}

}  // namespace mdmc::solvers
