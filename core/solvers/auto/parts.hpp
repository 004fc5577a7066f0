// A graph is solved in parts of like-sized components, whose levels are then put together.
#pragma once

#include <vector>

#include "core/solvers/auto/memberships.hpp"
#include "mdmc/options.hpp"

namespace mdmc::solvers {

/// The linked nodes, ascending in each part. The first part has the largest components.
std::vector<std::vector<NodeId>> parts_by_component_size(const Graph& graph);

struct PartLevel {
  Memberships memberships;  ///< in the order of `SolvedPart::nodes`
  double evidence = 0;
  OverlapModel model = OverlapModel::kNone;
  Misfit misfit = Misfit::kNone;
  std::vector<Doubt> doubts;
  std::size_t rough_count = 0;  ///< if not 0, the level has not been made, and has nothing else
};

struct SolvedPart {
  std::vector<NodeId> nodes;
  std::vector<PartLevel> levels;  ///< coarsest first
  std::size_t chosen = 0;
  bool structured = false;
  WeightUse weight_use = WeightUse::kNone;
  std::size_t supported_count = 0;
  std::vector<float> outliers;  ///< each node's probability, if there are any; they hold at every level

  bool relations_used = false;

  /// Leaves the chosen level, and around it those whose numbers of communities rise strictly.
  void drop_levels_out_of_order();
};

/// Each connected component among the `nodes` is a community.
SolvedPart without_structure(const Graph& graph, std::vector<NodeId> nodes, double evidence);

/// The first part settles how many levels there are. The others' chosen levels go with its chosen one, and
/// their further levels with its further ones. The `options` say which level and how much overlap to return.
Result joined(const Graph& graph, std::vector<SolvedPart> parts, const Options& options);

}  // namespace mdmc::solvers
