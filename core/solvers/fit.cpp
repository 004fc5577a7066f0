// The outline of every detection: the solver, and then what is said about the answer.
#include "mdmc/fit.hpp"

#include <algorithm>

#include "core/graph/label_order.hpp"
#include "core/graph/structure.hpp"
#include "core/solvers/auto/auto.hpp"
#include "core/solvers/combinations.hpp"
#include "core/solvers/common/check.hpp"
#include "core/solvers/common/result.hpp"
#include "core/solvers/steer/node_order.hpp"
#include "core/solvers/steer/numbering.hpp"
#include "core/solvers/steer/stability.hpp"
#include "core/solvers/table.hpp"

namespace mdmc {
namespace solvers {
namespace {

Result solved(const Data& data, Options options, const Hooks& hooks) {
  const Graph& graph = data.graph();
  const SolverRow& row = solver_row(options.solver);
  if (options.iterations == 0) options.iterations = row.default_iterations;
  Result result;
  if (!has_positive_link(graph)) {
    result.memberships.resize(graph.node_count());
    result.structure_found = false;
  } else {
    result = (uses_sparse_tables(graph.node_count(), options) ? row.solve_sparse : row.solve)(data, options,
                                                                                              hooks);
    if (options.refine && options.solver != Solver::kAuto)
      result = refine(graph, std::move(result), options, hooks);
  }
  if (result.levels.empty())
    result.levels.push_back({result.cover, std::vector(result.cover.size(), kNoCommunity), std::nullopt});
  return result;
}

Result judged_by_resamples(const Data& data, const Options& options, const Hooks& hooks) {
  Result result = solved(data, options, hooks);
  if (!data.start().numbers.empty()) keep_numbers(data.start(), result);
  const Hooks silent{.should_stop = hooks.should_stop};
  if (options.stability > 0)
    measure_stability(
        data, options,
        [&](const Data& resample, const Options& own) { return solved(resample, own, silent); }, result);
  return result;
}

}  // namespace
}  // namespace solvers

Result fit(const Data& data, const Options& options, const Hooks& hooks) {
  const Graph& graph = data.graph();
  solvers::check_options(options);
  solvers::check_combination(data, options);
  const std::vector<NodeId> order =
      options.solver == Solver::kAuto ? label_order(graph) : std::vector<NodeId>();
  Result result =
      order.empty()
          ? solvers::judged_by_resamples(data, options, hooks)
          : solvers::in_original_order(
                solvers::judged_by_resamples(solvers::in_node_order(data, order), options, hooks), order);
  if (options.details && result.link_community.empty())
    result.link_community = solvers::link_communities(graph, result.cover);
  for_indices(result.levels.size(), 1, [&](std::size_t at) {
    if (!options.details && at + 1 != result.level) return;
    Level& level = result.levels[at];
    if (!data.attributes().empty())
      level.telling = telling_attributes(data.attributes(), level.cover, graph.node_count());
    if (data.relations().kind == Relations::Kind::kLayers)
      level.tight = tight_layers(data.relations(), level.cover, graph.node_count());
  });
  solvers::check_result(result, graph.node_count());
  return result;
}

}  // namespace mdmc
