#include "generators/benchmark.hpp"

#include <algorithm>

#include "core/graph/structure.hpp"

namespace mdmc::generators {

Realised measure(const Graph& graph, const Cover& truth) {
  const Lists<std::uint32_t> communities = communities_by_node(truth, graph.node_count());
  double mixing = 0;
  double linked_nodes = 0;
  for (NodeId node = 0; node < graph.node_count(); ++node) {
    const auto neighbours = graph.neighbours(node);
    if (neighbours.empty()) continue;
    const auto external = std::count_if(neighbours.begin(), neighbours.end(), [&](NodeId other) {
      return !share_community(communities, node, other);
    });
    mixing += static_cast<double>(external) / static_cast<double>(neighbours.size());
    ++linked_nodes;
  }
  if (linked_nodes == 0) return {};
  return {2 * static_cast<double>(graph.link_count()) / static_cast<double>(graph.node_count()),
          mixing / linked_nodes};
}

}  // namespace mdmc::generators
