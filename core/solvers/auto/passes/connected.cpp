#include "core/solvers/auto/passes/connected.hpp"

#include <algorithm>
#include <unordered_map>

namespace mdmc::solvers {

Labels connected_pieces(const Lists<Neighbour>& neighbours, const Labels& labels) {
  // A union of sets, whose roots are their first nodes. Unlike a flood, it reads the links in order.
  Labels above = singletons(labels.size());
  const auto root_of = [&](NodeId node) {
    while (above[node] != node) node = above[node] = above[above[node]];
    return node;
  };
  for (NodeId node = 0; node < labels.size(); ++node) {
    NodeId own = node;
    for (const auto [other, weight] : neighbours[node]) {
      if (other > node || labels[other] != labels[node] || above[other] == own) continue;
      const auto [low, high] = std::minmax({own, root_of(other)});
      own = above[high] = low;
    }
  }
  std::uint32_t count = 0;
  for (NodeId node = 0; node < labels.size(); ++node)
    above[node] = labels[node] == kNoLabel ? kNoLabel : above[node] == node ? count++ : above[above[node]];
  return above;
}

// A flood spreads from each neighbour at once. They soon meet, or one soon runs dry, however large the
// community is.
bool is_cut_node(const Lists<Neighbour>& neighbours, NodeId node,
                 const std::function<bool(NodeId)>& is_member) {
  std::vector<NodeId> queue;
  std::unordered_map<NodeId, std::uint32_t> reached_by;
  for (const Neighbour& other : neighbours[node]) {
    if (is_member(other.node) && reached_by.emplace(other.node, queue.size()).second)
      queue.push_back(other.node);
  }
  Labels joined = singletons(queue.size());
  const auto flood_of = [&](NodeId reached) {
    std::uint32_t flood = reached_by[reached];
    while (joined[flood] != flood) flood = joined[flood];
    return flood;
  };
  std::vector<std::size_t> waiting(queue.size(), 1);  // by flood, its nodes in the queue
  for (std::size_t at = 0, floods = queue.size(); floods > 1; ++at) {
    const std::uint32_t own = flood_of(queue[at]);
    for (const Neighbour& other : neighbours[queue[at]]) {
      if (other.node == node || !is_member(other.node)) continue;
      if (reached_by.emplace(other.node, own).second) {
        queue.push_back(other.node);
        ++waiting[own];
      } else if (const std::uint32_t met = flood_of(other.node); met != own) {
        joined[met] = own;
        waiting[own] += waiting[met];
        --floods;
      }
    }
    if (--waiting[own] == 0 && floods > 1) return true;
  }
  return false;
}

std::uint32_t commonest_label(std::span<const Neighbour> links, const Labels& labels,
                              SparseSums<double>& links_to) {
  links_to.clear();
  for (const auto [other, weight] : links) {
    if (labels[other] != kNoLabel) links_to.add(labels[other], weight);
  }
  return links_to.keys().empty()
             ? kNoLabel
             : std::ranges::max(links_to.keys(), {}, [&](std::uint32_t label) { return links_to[label]; });
}

void spread_labels(const Lists<Neighbour>& neighbours, Labels& labels) {
  std::vector<NodeId> queue = indices_where(labels.size(), [&](NodeId node) {
    return labels[node] == kNoLabel && std::ranges::any_of(neighbours[node], [&](const Neighbour& other) {
             return labels[other.node] != kNoLabel;
           });
  });
  if (queue.empty()) return;
  // kNoLabel wraps to 0.
  SparseSums<double> links_to(1 +
                              std::ranges::max(labels, {}, [](std::uint32_t label) { return label + 1; }));
  for (std::size_t at = 0; at < queue.size(); ++at) {
    const NodeId node = queue[at];
    if (labels[node] != kNoLabel) continue;
    labels[node] = commonest_label(neighbours[node], labels, links_to);
    for (const Neighbour& other : neighbours[node]) {
      if (labels[other.node] == kNoLabel) queue.push_back(other.node);
    }
  }
}

Labels without_strays(const Lists<Neighbour>& neighbours, const Labels& labels,
                      std::span<const NodeId> held) {
  const Labels pieces = connected_pieces(neighbours, labels);
  std::vector<std::uint32_t> sizes(count_of(pieces));
  for (const std::uint32_t piece : pieces) ++sizes[piece];
  Labels largest(count_of(labels), kNoLabel);
  for (NodeId node = 0; node < labels.size(); ++node) {
    std::uint32_t& best = largest[labels[node]];
    if (best == kNoLabel || sizes[pieces[node]] > sizes[best]) best = pieces[node];
  }
  std::vector<bool> stays(sizes.size());
  for (const NodeId node : held) stays[largest[labels[node]] = pieces[node]] = true;
  Labels kept = labels;
  for (NodeId node = 0; node < labels.size(); ++node) {
    if (pieces[node] != largest[labels[node]] && !stays[pieces[node]]) kept[node] = kNoLabel;
  }
  spread_labels(neighbours, kept);
  for (NodeId node = 0; node < labels.size(); ++node)
    kept[node] = kept[node] == kNoLabel ? labels[node] : kept[node];
  return kept;
}

}  // namespace mdmc::solvers
