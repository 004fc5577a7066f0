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
  std::vector<std::uint32_t> order(by_source.size());
  std::iota(order.begin(), order.end(), 0U);
  random.shuffle(order);

  // A link's level is one past the levels of the earlier links at its two ends.
  std::vector<std::uint32_t> next_level(by_source.group_count());
  std::vector<std::uint32_t> level(by_source.size());
  std::uint32_t level_count = 0;
  for (const std::uint32_t link : order) {
    level[link] = std::max(next_level[by_source.source[link]], next_level[by_source.target[link]]);
    next_level[by_source.source[link]] = next_level[by_source.target[link]] = level[link] + 1;
    level_count = std::max(level_count, level[link] + 1);
  }
  const Lists<std::uint32_t> levels(level_count, [&](const auto& add) {
    for (const std::uint32_t link : order) add(level[link], link);
  });

  Links batches;
  for (std::size_t index = 0; index < levels.size(); ++index) {
    std::size_t position = 0;
    for (const std::uint32_t link : levels[index]) {
      if (position++ % kLargestBatch == 0)
        batches.group_start.push_back(static_cast<std::uint32_t>(batches.size()));
      batches.source.push_back(by_source.source[link]);
      batches.target.push_back(by_source.target[link]);
      batches.weight.push_back(by_source.weight[link]);
    }
  }
  batches.group_start.push_back(static_cast<std::uint32_t>(batches.size()));
  return batches;
}

}  // namespace mdmc::kernels
