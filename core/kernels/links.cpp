#include "core/kernels/links.hpp"

#include <algorithm>
#include <numeric>

#include "core/graph/structure.hpp"

namespace mdmc::kernels {

Links links_by_source(const Graph& graph) {
  Links links;
  links.weight = relative_weights(graph);
  links.group_start.assign(graph.node_count() + 1, 0);
  for (const Link& link : graph.links()) {
    links.source.push_back(link.source);
    links.target.push_back(link.target);
    ++links.group_start[link.source + 1];
  }
  std::partial_sum(links.group_start.begin(), links.group_start.end(), links.group_start.begin());
  return links;
}

Links disjoint_batches(const Links& by_source, Random& random) {
  std::vector<NodeId> order(by_source.group_count());
  std::iota(order.begin(), order.end(), 0U);
  random.shuffle(order);
  std::erase_if(order,
                [&](NodeId node) { return by_source.group_start[node] == by_source.group_start[node + 1]; });

  std::vector<std::uint32_t> next_link = by_source.group_start;
  std::vector<std::size_t> last_batch(by_source.group_count());  // by node, counted from 1
  std::vector<NodeId> waiting;                                   // sources with links left
  Links batches{.group_start = {0}};
  for (auto unseen = order.begin(); batches.size() < by_source.size();) {
    while (waiting.size() < 2 * kBatchLinks && unseen != order.end()) waiting.push_back(*unseen++);
    const std::size_t batch = batches.group_start.size();
    for (const NodeId source : waiting) {
      const NodeId target = by_source.target[next_link[source]];
      if (last_batch[source] == batch || last_batch[target] == batch) continue;
      last_batch[source] = last_batch[target] = batch;
      batches.source.push_back(source);
      batches.target.push_back(target);
      batches.weight.push_back(by_source.weight[next_link[source]++]);
      if (batches.size() == batches.group_start.back() + kBatchLinks) break;
    }
    std::erase_if(waiting,
                  [&](NodeId source) { return next_link[source] == by_source.group_start[source + 1]; });
    batches.group_start.push_back(static_cast<std::uint32_t>(batches.size()));
  }
  return batches;
}

}  // namespace mdmc::kernels
