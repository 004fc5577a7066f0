#include "core/solvers/auto/passes/connected.hpp"

#include <algorithm>
#include <unordered_map>
#include <utility>

#include "core/support/disjoint_sets.hpp"

namespace mdmc::solvers {

Labels connected_pieces(const Lists<Neighbour>& neighbours, const Labels& labels) {
  // Unlike a flood, this reads the links in order. It avoids the branches that the CPU could not predict.
  DisjointSets sets(labels.size());
  Pieces(labels.size()).for_each([&](std::size_t /*piece*/, std::size_t first, std::size_t last) {
    std::vector<NodeId> alike;
    for (auto node = static_cast<NodeId>(first); node < last; ++node) {
      if (labels[node] == kNoLabel) continue;
      alike.resize(std::max(alike.size(), neighbours[node].size()));
      std::size_t count = 0;
      for (const auto [other, weight] : neighbours[node]) {
        alike[count] = other;
        count +=
            static_cast<std::size_t>(other < node) & static_cast<std::size_t>(labels[other] == labels[node]);
      }
      NodeId root = node;
      for (const NodeId other : std::span(alike).first(count)) root = sets.unite(root, other);
    }
  });
  Labels pieces = std::move(sets).roots();
  std::uint32_t count = 0;
  for (NodeId node = 0; node < labels.size(); ++node) {
    const NodeId root = std::exchange(pieces[node], labels[node] == kNoLabel ? kNoLabel : count);
    if (labels[node] == kNoLabel) continue;
    pieces[node] = pieces[root];
    count += root == node ? 1 : 0;
  }
  return pieces;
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
