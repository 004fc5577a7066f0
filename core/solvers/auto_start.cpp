#include "core/solvers/auto_start.hpp"

#include <algorithm>

#include "core/solvers/auto/auto.hpp"

namespace mdmc::solvers {

Labels starting_partition(const Graph& graph, Problem& problem) {
  const auto linked = std::ranges::count_if(problem.strength, [](float strength) { return strength > 0; });
  const Result found = solve_auto(graph,
                                  {.communities = std::min<std::size_t>(problem.communities(), linked),
                                   .seed = problem.random.bits(),
                                   .restarts = 1,
                                   .node_stage = false,
                                   .levels = false},
                                  {.should_stop = problem.hooks.should_stop});
  problem.count_links(found.link_updates);
  Labels labels;
  for (const std::vector<Membership>& own : found.memberships)
    labels.push_back(own.empty() ? 0 : own.front().community);
  return labels;
}

}  // namespace mdmc::solvers
