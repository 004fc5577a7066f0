#include "core/solvers/auto/levels/limits.hpp"

#include <algorithm>
#include <set>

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

class SmallCommunities {
 public:
  SmallCommunities(const Network& network, Labels labels, const Constraints& limits)
      : network_(network),
        limits_(limits),
        labels_(std::move(labels)),
        members_(count_of(labels_)),
        volumes_(members_.size()),
        has_fixed_(members_.size()),
        links_to_(members_.size()) {
    for (NodeId node = 0; node < labels_.size(); ++node) {
      members_[labels_[node]].push_back(node);
      volumes_[labels_[node]] += network.degree[node];
      if (limits.is_fixed(node)) has_fixed_[labels_[node]] = true;
    }
  }

  // The smallest first, so that it can help the next to its size.
  Labels removed() && {
    std::set<std::pair<std::size_t, std::uint32_t>> due;
    for (std::uint32_t label = 0; label < members_.size(); ++label)
      due.emplace(members_[label].size(), label);
    while (!due.empty()) {
      const auto [size, label] = due.extract(due.begin()).value();
      if (size != members_[label].size() || size >= limits_.least) continue;
      if (const std::uint32_t heir = best_neighbour(label); heir != kNoLabel) {
        has_fixed_[heir] = has_fixed_[heir] || has_fixed_[label];
        while (!members_[label].empty()) move(members_[label].back(), heir);
        due.emplace(members_[heir].size(), heir);
      } else if (take_node(label)) {
        due.emplace(size + 1, label);
      }
    }
    return std::move(labels_);
  }

 private:
  void move(NodeId node, std::uint32_t label) {
    std::erase(members_[labels_[node]], node);
    volumes_[labels_[node]] -= network_.degree[node];
    volumes_[labels_[node] = label] += network_.degree[node];
    members_[label].push_back(node);
  }

  // By the gain in modularity. By links alone, the largest would take them all.
  std::uint32_t best_neighbour(std::uint32_t label) {
    for (const NodeId node : members_[label]) {
      for (const auto [other, weight] : network_.neighbours[node]) links_to_.add(labels_[other], weight);
    }
    std::pair<double, std::uint32_t> best{-INFINITY, kNoLabel};
    links_to_.drain([&](std::uint32_t other, double links) {
      if (other != label && members_[label].size() + members_[other].size() <= limits_.most &&
          !(has_fixed_[label] && has_fixed_[other]))
        best = std::max(best, {links - volumes_[label] * volumes_[other] / network_.volume, other});
    });
    return best.second;
  }

  // Whether the node's neighbours in its community reach each other without it.
  bool can_leave(NodeId node) const {
    std::set<NodeId> unreached;
    for (const Neighbour& other : network_.neighbours[node]) {
      if (labels_[other.node] == labels_[node]) unreached.insert(other.node);
    }
    if (unreached.empty()) return true;
    std::vector<NodeId> queue{*unreached.begin()};
    std::set<NodeId> seen{node, queue.front()};
    for (std::size_t at = 0; at < queue.size() && !(unreached.erase(queue[at]) > 0 && unreached.empty());
         ++at) {
      for (const Neighbour& other : network_.neighbours[queue[at]]) {
        if (labels_[other.node] == labels_[node] && seen.insert(other.node).second)
          queue.push_back(other.node);
      }
    }
    return unreached.empty();
  }

  // A free neighbour, from a community that can spare it.
  bool take_node(std::uint32_t label) {
    for (const NodeId node : members_[label]) {
      for (const Neighbour& other : network_.neighbours[node]) {
        const std::uint32_t home = labels_[other.node];
        if (home == label || members_[home].size() <= limits_.least || limits_.is_fixed(other.node) ||
            !can_leave(other.node))
          continue;
        move(other.node, label);
        return true;
      }
    }
    return false;
  }

  const Network& network_;
  const Constraints& limits_;
  Labels labels_;
  Cover members_;
  std::vector<double> volumes_;
  std::vector<bool> has_fixed_;
  SparseSums<double> links_to_;
};

}  // namespace

Labels within_sizes(const Grouping& grouping, Labels labels, const Constraints& limits, Run& run) {
  // The tree would part the fixed groups.
  if (limits.group.empty()) labels = down_the_tree(grouping, compacted(std::move(labels)), limits.most, run);
  labels = with_large_cut(grouping, std::move(labels), limits, run);
  return limits.least > 1 ? SmallCommunities(grouping.network(), std::move(labels), limits).removed()
                          : labels;
}

}  // namespace mdmc::solvers
