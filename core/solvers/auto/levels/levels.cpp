#include "core/solvers/auto/levels/levels.hpp"

#include <algorithm>

#include "core/solvers/auto/levels/largest_size.hpp"
#include "core/solvers/auto/levels/scales.hpp"
#include "core/solvers/auto/partition/least_size.hpp"
#include "core/solvers/auto/passes/connected.hpp"
#include "core/solvers/auto/starts/fixed_groups.hpp"
#include "core/solvers/auto/starts/warm_start.hpp"

namespace mdmc::solvers {
namespace {

// Under a given count the strays join their neighbours, and otherwise each piece is a community.
Labels connected(const Network& network, const Labels& labels, const Run& run) {
  if (network.features != nullptr) return compacted(labels);
  return run.keeps_count() ? compacted(without_strays(network.neighbours, labels))
                           : connected_pieces(network.neighbours, labels);
}

// Only links make patches, and communities that the joint model fits are none.
bool may_be_patches(const Network& network, const JointCover& joint, const Run& run) {
  return run.options.levels && !run.keeps_count() && !joint.fits() && network.links_alone();
}

Labels at_scale(const Grouping& grouping, const Model& model, const JudgedPartition& searched,
                const JointCover& joint, double share, Run& run) {
  const Network& network = *model.network;
  const Labels& found = joint.fits() ? joint.labels : searched.partition.labels();
  if (run.options.resolution > 0)
    return connected(network, at_resolution(grouping, {network, found}, run.options.resolution * share, run),
                     run);
  if (!searched.structured() && !run.keeps_count()) {
    // The links that stand for a table may fall apart where the table does not.
    const Labels whole(network.size());
    return model.weight_use >= WeightUse::kStrongest ? whole : connected_pieces(network.neighbours, whole);
  }
  std::optional<Labels> larger =
      may_be_patches(network, joint, run) ? larger_communities(grouping, searched, run) : std::nullopt;
  return larger ? std::move(*larger) : connected(network, found, run);
}

// Evidence decides, or else merit, by which a coarser level may have been the default before.
bool is_nearly_as_good(const JudgedPartition& warm, const JudgedPartition& cold, const Grouping& grouping,
                       bool by_merit_too, double scale) {
  if (warm.evidence >=
      cold.evidence - tuning::kNearTie * std::max(scale, std::abs(cold.evidence)) - tuning::kClearNats)
    return true;
  return by_merit_too && warm.evidence > 0 &&
         merit_of(grouping, warm) >= (1 - tuning::kNearTie) * merit_of(grouping, cold);
}

/// Brings a partition into line with what the user has fixed, limited or found before.
struct Steering {
  const Data& data;
  const Grouping& grouping;
  const JudgedPartition& searched;
  const Constraints& limits;
  std::span<const float> outliers;
  Run& run;
  Random& random;

  const Network& network() const { return searched.partition.network(); }

  Labels with_outliers_alone(Labels labels) const {
    if (outliers.empty()) return labels;
    for (NodeId node = 0; node < labels.size(); ++node) {
      if (is_outlier(outliers, node)) labels[node] = static_cast<std::uint32_t>(labels.size()) + node;
    }
    return connected(network(), compacted(std::move(labels)), run);
  }

  // Outliers take no room under a cap.
  Labels without_outliers(Labels labels) const {
    return limits.any() ? with_outliers_alone(std::move(labels)) : labels;
  }

  // Fragments are too small to fit attributes to, and the search knows no other scale than its own.
  bool may_search_anew() const {
    const bool scale_is_given = run.keeps_count() || run.options.resolution > 0 || run.options.level > 0 ||
                                !data.start().cover.empty();
    return network().features == nullptr && !scale_is_given;
  }

  Labels constrained(Labels labels) const {
    labels = without_outliers(std::move(labels));
    if (!limits.group.empty()) {
      labels = around_groups(network(), labels, limits, run);
      if (searched.weak() && may_search_anew())
        labels = grown_from_groups(network(), labels, limits, run, random);
    }
    if (limits.most < limits.nodes) labels = within_largest_size(grouping, std::move(labels), limits, run);
    if (limits.least > 1) labels = with_least_size(network(), std::move(labels), limits, run);
    return limits.any() ? compacted(std::move(labels)) : labels;
  }

  /// The earlier answer, brought up to date; nothing if there is none, or if it loses to the `cold` one.
  std::optional<Labels> winning_start(const Labels& cold, bool by_merit_too) const {
    if (data.start().cover.empty()) return std::nullopt;
    const Options& options = run.options;
    Labels warm = without_outliers(labels_from(data.start(), network(), cold, data.graph().node_count()));
    // An answer does not tell where its outliers were, nor what they held together.
    if (with_outliers_alone(warm) == with_outliers_alone(cold)) return cold;
    Partition start(network(), connected(network(), updated({network(), std::move(warm)}, run, random), run));
    if (run.keeps_count()) start = with_count(std::move(start), options.communities, run, random).partition;
    warm = constrained(connected(network(), start.labels(), run));
    const bool at_other_scale =
        (options.resolution > 0 || options.level > 0) &&
        std::abs(grouping.entropy(compacted(warm)) - grouping.entropy(cold)) > tuning::kNoEntropy;
    if (!searched.structured() || at_other_scale ||
        !is_nearly_as_good(judged({network(), warm}, run), judged({network(), cold}, run), grouping,
                           by_merit_too, searched.evidence))
      return std::nullopt;
    return warm;
  }
};

Tree tree_of_start(const Data& data, const Grouping& grouping, const Labels& labels) {
  const auto labels_of = [&](std::span<const EarlierLevel> levels) {
    std::vector<Labels> all;
    for (const EarlierLevel& level : levels)
      all.push_back(labels_from({level.cover}, grouping.network(), labels, data.graph().node_count()));
    return all;
  };
  return tree_like(grouping, labels, labels_of(data.start().coarser), labels_of(data.start().finer));
}

}  // namespace

bool steers_level(const Data& data, const Options& options) {
  return options.min_size > 0 || options.max_size > 0 || !data.fixed().groups.empty() ||
         !data.start().cover.empty();
}

Levels levels(const Data& data, const Model& model, const JudgedPartition& searched, const JointCover& joint,
              double share, Run& run, Random& random) {
  run.begin(Stage::kLevels);
  const Network& network = *model.network;
  const Options& options = run.options;
  Levels found{.guide = links_as_terms_see_them(searched.partition)};
  const Grouping grouping(found.guide ? *found.guide : network);
  const Constraints limits(data, network, options);
  if (limits.group.empty() && limits.least == 1 && !(limits.any() && options.overlap == Overlap::kNone))
    found.outliers = joint.outliers;
  const Steering steering{data, grouping, searched, limits, found.outliers, run, random};
  const bool has_levels = options.levels && searched.structured();

  Labels labels = at_scale(grouping, model, searched, joint, share, run);
  if (options.level > 0 && has_levels && steers_level(data, options)) {
    Tree tree = tree_around(grouping, labels, run);
    labels = std::move(tree.levels[std::min(options.level, tree.levels.size()) - 1]);
  }
  labels = steering.constrained(std::move(labels));
  const std::optional<Labels> warm = steering.winning_start(labels, !joint.fits() && network.links_alone());
  if (warm) labels = *warm;
  if (run.keeps_count() && network.features == nullptr && !found.outliers.empty())
    keep_needed_outliers(labels, network, found.outliers);
  // Other levels would part or unite the fixed groups.
  if (!has_levels || !limits.group.empty() || !run.grows_tree) {
    found.tree = {{std::move(labels)}};
  } else if (warm && data.start().coarser.size() + data.start().finer.size() > 0) {
    found.tree = tree_of_start(data, grouping, labels);
  } else {
    found.tree = tree_around(grouping, labels, run);
  }
  found.may_be_patches = has_levels && may_be_patches(network, joint, run) && options.resolution == 0 &&
                         !limits.any() && (options.level == 0 || data.start().cover.empty());
  if (!found.outliers.empty()) set_outliers_aside(found.tree, network, found.outliers);
  return found;
}

}  // namespace mdmc::solvers
