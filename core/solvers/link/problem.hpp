// What the link-based solvers (MDMC and BKN) share while they run.
#pragma once

#include <cstdint>
#include <vector>

#include "core/kernels/links.hpp"
#include "core/kernels/table.hpp"
#include "core/solvers/common/stop.hpp"
#include "core/solvers/link/directed_walk.hpp"
#include "core/support/random.hpp"
#include "mdmc/data.hpp"
#include "mdmc/error.hpp"
#include "mdmc/graph.hpp"
#include "mdmc/hooks.hpp"
#include "mdmc/options.hpp"
#include "mdmc/result.hpp"

namespace mdmc::solvers {

using kernels::Floats;
using kernels::Table;

struct Problem {
  Problem(const Graph& graph, const Options& chosen_options, const Hooks& given_hooks);

  std::size_t nodes() const { return links.group_count(); }
  std::size_t communities() const { return options.communities; }
  Table node_table() const { return {nodes(), communities()}; }
  /// Uniform random numbers, each column normalised; isolated nodes get none.
  Table random_start();
  /// A uniformly random community for each link.
  std::vector<std::uint32_t> random_communities();

  /// Call once for each pass over the links.
  void count_sweep() {
    link_updates += links.size();
    stop_if_asked(hooks);
  }
  /// True if less than `options.tolerance` of the link ends moved between two iterations.
  bool converged(const Table& counts, const Table& previous_counts) const;

  /// The result in which p(k|n) ∝ `node_weights[n][k]` and link d lies in component `link_components[d]`.
  Result result(const Table& node_weights, const std::vector<std::uint32_t>& link_components) const;

  const Options& options;
  const Hooks& hooks;
  kernels::Links links;  ///< grouped by source
  std::vector<float> strength;
  std::optional<DirectedWalk> directed;  ///< in place of the walk along `links`
  Random random;
  std::uint64_t link_updates = 0;
};

/// A padded row of `value(k)` for each of `count` columns.
template <class Value>
void fill_row(Floats& row, std::size_t count, const Value& value) {
  row.resize(kernels::padded(count));
  for (std::size_t k = 0; k < count; ++k) row[k] = static_cast<float>(value(k));
}

/// Sets `counts` to x_nk: the weight of node n's links that lie in community k.
void count_link_ends(const kernels::Links& links, const std::vector<std::uint32_t>& communities,
                     Table& counts);

/// For each node, the column of its largest weight; kNoCommunity for an isolated node.
std::vector<CommunityId> main_components(const Table& node_weights, const std::vector<float>& strength);

}  // namespace mdmc::solvers
