// Partitions at other scales than the searched one. They go by the links, so the other terms speak through
// those: a link counts by its weight's score, and one between two searched communities only by the links'
// share of the evidence.
#pragma once

#include <optional>

#include "core/solvers/auto/levels/resolution.hpp"
#include "core/solvers/auto/partition/search.hpp"

namespace mdmc::solvers {

/// The network whose counts hold what all terms say; nothing if the links are all that there is.
std::optional<Network> links_as_terms_see_them(const Partition& searched);

/// The communities of `start` are cut and merged as far as this resolution asks.
Labels at_resolution(const Grouping& grouping, const Partition& start, double resolution, Run& run);

/// The connected communities of which the searched ones are mere patches; nothing if they are not.
std::optional<Labels> larger_communities(const Grouping& grouping, const JudgedPartition& searched, Run& run);

/// How a component is divided, as if it were the whole graph.
struct Division {
  double links = 0;
  double inside_share = 0;
  double modularity = 0;
  double entropy = 0;
  double evidence = 0;

  /// Whether the component, which has this share of the links, has more merit as one community. It then
  /// counts as one of at most two like it, so that a clear division stays however small the component is.
  bool is_patches(double share) const;
};

Division division_of(const Partition& partition, double evidence);

/// Modularity × (evidence / entropy)^¼: how well a partition describes the network for the detail that it
/// has.
double merit_of(const Grouping& grouping, const JudgedPartition& found);

}  // namespace mdmc::solvers
