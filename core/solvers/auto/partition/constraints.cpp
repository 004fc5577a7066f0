#include "core/solvers/auto/partition/constraints.hpp"

#include "core/graph/structure.hpp"

namespace mdmc::solvers {

Constraints::Constraints(const Data& data, const Network& network, const Options& options)
    : nodes(network.size()),
      group_count(static_cast<std::uint32_t>(data.fixed().groups.size())),
      least(std::max<std::size_t>(options.min_size, 1)),
      most(options.max_size > 0 ? options.max_size : nodes) {
  if (data.fixed().groups.empty()) return;
  const Lists<std::uint32_t> groups = communities_by_node(data.fixed().groups, data.graph().node_count());
  for (const NodeId node : network.original)
    group.push_back(groups[node].empty() ? kNoLabel : groups[node].front());
  fixed = indices_where(nodes, [&](NodeId node) { return is_fixed(node); });
}

}  // namespace mdmc::solvers
