// What a solver finds.
#pragma once

#include <cstddef>
#include <cstdint>
#include <limits>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "mdmc/compare.hpp"
#include "mdmc/cover.hpp"
#include "mdmc/relations.hpp"

namespace mdmc {

struct Membership {
  CommunityId community = kNoCommunity;
  /// With `auto` or `refine`, the posterior probability of the membership; otherwise p(k|n).
  double probability = 0;
};

/// The state after one Markov step. Communities are numbered by the solver's K components.
struct Step {
  std::vector<double> alpha;  ///< α_k / D, as used in this step
  std::vector<double> eta;
  double log_likelihood = 0;      ///< ln P(τ, z): the mean over the samples, or at the likeliest z
  double log_likelihood_std = 0;  ///< over the samples; 0 for em and vb
  std::vector<CommunityId> main_component;
};

inline constexpr std::size_t kMostLevels = 5;

/// The communities at one scale. With `auto`, the levels nest, and each community is connected by its own
/// positive links, unless attributes, a fixed group or a given count alone hold it together.
struct Level {
  Cover cover;  ///< ordered as `Result::cover` is
  /// For each community, the one of the next coarser level that holds all its members; kNoCommunity at
  /// the coarsest level.
  std::vector<CommunityId> parent;
  /// `auto`: how many nats shorter the graph's description is with this level's partition than with none.
  std::optional<double> evidence;
  /// For each community, its `telling_attributes`; empty if none were given.
  std::vector<std::vector<std::string>> telling;
  /// For each community, its `tight_layers`; empty if there are no layers.
  std::vector<std::vector<std::string>> tight;
  std::vector<std::uint32_t> numbers;  ///< as `Result::numbers`

  /// The community's place in `cover`, unless it keeps another number.
  std::uint32_t number(CommunityId community) const {
    return numbers.empty() ? community : numbers[community];
  }
};

/// The communities at one step in time. They are those of `Result::cover`, and then any that are no node's
/// usual one.
struct TimeStep {
  std::string time;                     ///< its start
  std::vector<NodeId> nodes;            ///< those with links in it, ascending
  std::vector<Membership> memberships;  ///< one for each of them
  std::vector<Event> events;            ///< since the step before
};

/// Which of the models of `auto` gave the nodes their communities.
enum class OverlapModel {
  kNone,   ///< another solver ran, the node stage was off, or there was no structure
  kSets,   ///< the joint model: all memberships were sampled together
  kPairs,  ///< each node kept its community in a partition, and may have joined others
};

/// Why the joint model was tried and given up.
enum class Misfit {
  kNone,
  kTriangles,     ///< there are more triangles than independent links give
  kNoTriangles,   ///< there are far fewer, and more cycles of four links
  kLessEvidence,  ///< it left fewer than two communities, or not as many as were asked for
};

/// How `auto` used the links' weights.
enum class WeightUse {
  kNone,       ///< another solver ran, or all positive weights are equal
  kIgnored,    ///< they do not tell the communities apart
  kCounts,     ///< a heavier link counts for more
  kOwnModel,   ///< they have a likelihood of their own, in which light links push nodes apart
  kStrongest,  ///< most pairs are linked, so each node's strongest links stand for the graph
  kExcess,     ///< they are counts, so the links that exceed what their nodes' totals predict stand for the
               ///< graph
};

/// A reason not to trust what `auto` has found.
enum class Doubt {
  kLowModularity,        ///< hardly more links lie inside the communities than chance would put there
  kNoTriangles,          ///< members hardly share neighbours, as they would if the model were true
  kRestartsDisagree,     ///< independent searches found very different partitions
  kTooManyAsked,         ///< more communities were asked for than `supported_communities`
  kLargestUnstructured,  ///< only the smaller components have structure
  kOutsideSizeLimits,    ///< some component or fixed group cannot be brought within the size limits
};

struct Result {
  /// Largest first, members ascending. No community is empty or repeated.
  Cover cover;
  /// For each node, its communities, the main one first. It is empty for a node with no link that any
  /// community could explain. An outlier is in no community of `cover`, but has its likeliest one here.
  std::vector<std::vector<Membership>> memberships;
  /// For each of `Graph::links()`; kNoCommunity for a link that no community explains.
  std::vector<CommunityId> link_community;
  /// False if `auto` found the graph no more structured than a random one with its degrees.
  bool structure_found = true;
  /// `auto`: the evidence of the returned level.
  std::optional<double> evidence;

  /// MDMC and BKN: p(k|n) at `[node * K + component]`, if `Options::full_posterior` asks for it.
  std::vector<float> component_given_node;
  /// MDMC and BKN without `refine`: the component behind each community of `cover`.
  std::vector<CommunityId> component;
  std::vector<Step> trace;
  /// Links visited, summed over all sweeps and iterations: a measure of work.
  std::uint64_t link_updates = 0;

  /// Coarsest first: up to kMostLevels from `auto`, and one from the other solvers.
  std::vector<Level> levels;
  /// Which of them the members above describe, counted from 1.
  std::size_t level = 1;
  /// True where `auto` has not looked for the others; see `Options::details`.
  bool levels_left_out = false;

  /// These describe the returned level, in the graph's largest components.
  OverlapModel overlap_model = OverlapModel::kNone;
  Misfit misfit = Misfit::kNone;
  WeightUse weight_use = WeightUse::kNone;
  std::vector<Doubt> doubts;
  /// For each column of the attributes, whether it was used; and the nats of evidence that those give
  /// together.
  std::vector<bool> attributes_used;
  double attribute_evidence = 0;
  /// If `auto` was told K: the communities of the partition that it found before it made that many.
  std::size_t supported_communities = 0;

  /// `auto` and `refine`: each node's likeliest community after its main one, whether it is a member or not;
  /// kNoCommunity if it has a link to no other.
  std::vector<Membership> runner_up;
  /// For each node, the probability that its links are all background; above one half it is an outlier. It is
  /// empty if the graph shows no sign of outliers.
  std::vector<float> outlier_probability;

  Sides sides;  ///< as given, or as `auto` recognised them
  /// Whether direction explains the links better than the merged graph does.
  bool relations_used = false;
  /// For each layer, the nats of evidence that it gives for the main communities; 0 if it was left out.
  std::vector<double> layer_evidence;
  /// With steps in time. `cover` then has each node in the community in which it spends most of them.
  std::vector<TimeStep> timeline;
  double move_probability =
      0;  ///< that a node changes its community by itself, from one of its steps to the next

  /// After a warm start, the number that each community of `cover` keeps or gets, from 0. They ascend, and
  /// the cover is in their order.
  std::vector<std::uint32_t> numbers;
  /// Of the start's main communities with this result's. The events name the communities by their numbers.
  std::optional<Comparison> changes;
  /// With named fixed groups, one for each community; empty for one without a group.
  std::vector<std::string> names;
  /// With `Options::stability`: for each community, the share of the resamples in which it returns; and for
  /// each node, the share in which it stays with its main community.
  std::vector<float> community_stability;
  std::vector<float> node_stability;

  /// The community's place in `cover`, unless it keeps another number.
  std::uint32_t number(CommunityId community) const {
    return numbers.empty() ? community : numbers[community];
  }

  /// Each node that has a main community, an outlier too, in that one alone.
  Cover main_cover() const;
  /// K_fin: how many communities are some node's main one.
  std::size_t k_fin() const;
  /// Whether the node is in `cover`.
  bool assigned(NodeId node) const;
  /// Its memberships if it is, and otherwise none.
  std::span<const Membership> in_cover(NodeId node) const {
    return assigned(node) ? memberships[node] : std::span<const Membership>();
  }
  std::vector<NodeId> unassigned() const;
};

}  // namespace mdmc
