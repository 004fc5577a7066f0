// `auto`, in outline. For each connected component it chooses a model, searches for the partition with the
// most evidence, grows the tree of levels, and gives each node its communities.
#include "core/solvers/auto/auto.hpp"

#include "core/graph/structure.hpp"
#include "core/solvers/auto/choice/weights.hpp"
#include "core/solvers/auto/components.hpp"
#include "core/solvers/auto/cover/cover.hpp"
#include "core/solvers/auto/cover/unlinked.hpp"
#include "core/solvers/auto/findings.hpp"
#include "core/solvers/auto/levels/scales.hpp"
#include "core/solvers/auto/starts/search.hpp"
#include "core/solvers/auto/time/timeline.hpp"

namespace mdmc::solvers {
namespace {

// The data has this `share` of the whole graph's links.
SolvedPart solve_part(const Data& data, double share, Run& run, std::optional<Division>* patches = nullptr) {
  Random random(derive_seed(run.options.seed, 0));
  run.begin(Stage::kPartition);
  const Model model = choose_model(data, run, random);
  const Searched searched = search(model, run, random);
  const JointCover joint = joint_cover(searched.best, run, random);
  const Levels found = levels(data, model, searched.best, joint, share, run, random);
  SolvedPart part = part_of(searched.best, found, overlaps(*model.network, found, joint, run), run);

  part.findings = findings_of(data, model, searched, joint, found.tree, run);
  if (patches != nullptr && found.may_be_patches)
    *patches =
        division_of({*model.network, found.tree.levels[part.chosen], {}}, part.levels[part.chosen].evidence);
  if (model.network->features != nullptr) add_by_attributes(part, *model.network);
  if (!data.fixed().groups.empty()) pin_fixed_nodes(part, data);
  return part;
}

std::vector<SolvedPart> solve_components(const Data& data, Run& run) {
  const Components components(data);
  std::vector<SolvedPart> parts;
  // Attributes, a given count and fixed groups tie the components together.
  if (components.size() == 1 || !data.attributes().empty() || run.keeps_count() ||
      !data.fixed().groups.empty()) {
    parts.push_back(solve_part(data, 1, run));
    return parts;
  }
  // No evidence divides so few nodes, and there may be millions of such components.
  const std::size_t most_left_whole = data.graph().has_negative_weights() ? 0
                                      : run.options.max_size > 0
                                          ? std::min(run.options.max_size, tuning::kMostUndivided)
                                          : tuning::kMostUndivided;
  std::size_t searched = 0;
  while (searched < components.size() && components.members(searched).size() > most_left_whole) ++searched;
  parts.resize(searched);
  std::vector<std::optional<Division>> divisions(searched);
  std::vector<double> structured_links(searched);
  for_indices(searched, 1, [&](std::size_t at) {
    const Data own = components.data_of(at);
    if (!has_positive_link(own.graph())) return;
    const Hooks silent{.should_stop = run.hooks.should_stop};
    Run own_run(run.options, at == 0 ? run.hooks : silent);
    own_run.grows_tree = run.grows_tree;
    parts[at] = solve_part(
        own, static_cast<double>(own.graph().link_count()) / static_cast<double>(data.graph().link_count()),
        own_run, &divisions[at]);
    structured_links[at] =
        parts[at].findings->structure_found ? static_cast<double>(own.graph().link_count()) : 0;
    for (NodeId& node : parts[at].nodes) node = components.members(at)[node];
    run.count(own_run.link_updates());
  });
  // Beside others with structure, a component whose communities are mere patches is itself the community.
  const double all = std::accumulate(structured_links.begin(), structured_links.end(), 0.0);
  for (std::size_t at = 0; at < searched; ++at) {
    if (divisions[at] && divisions[at]->is_patches(structured_links[at] / all)) choose_the_whole(parts[at]);
    if (!run.grows_tree && divisions[at]) parts[at].levels.resize(1);
  }
  SolvedPart& whole = parts.emplace_back();
  Labels labels;
  for (std::size_t at = searched; at < components.size(); ++at) {
    whole.nodes.insert(whole.nodes.end(), components.members(at).begin(), components.members(at).end());
    labels.resize(whole.nodes.size(), static_cast<std::uint32_t>(at - searched));
  }
  whole.levels = {{certain(labels)}};
  std::erase_if(parts, [](const SolvedPart& part) { return part.nodes.empty(); });
  return parts;
}

}  // namespace

Result solve_auto(const Data& data, const Options& options, const Hooks& hooks) {
  const Graph& graph = data.graph();
  Run run(options, hooks);
  // A count of the other levels' communities is worth only spare work.
  run.grows_tree = details_levels(options) || Budget(graph.link_count()).spare(1) > 0;
  Options returned = options;
  if (steers_level(data, options)) returned.level = 0;
  Result result = data.relations().kind == Relations::Kind::kSteps
                      ? solve_timeline(data, run)
                      : joined(graph.node_count(), solve_components(data, run), returned);
  complete_findings(data, options, result);
  result.link_updates = run.link_updates();
  return result;
}

Result refine(const Graph& graph, Result start, const Options& options, const Hooks& hooks) {
  // The solver's K bounds the communities, but some may empty.
  const Options node_stage{.seed = options.seed, .merge_split = false, .levels = false};
  Run run(node_stage, hooks);
  Random random(derive_seed(options.seed, 1));
  Network network(graph, random);
  Labels labels;
  for (const NodeId node : network.original) labels.push_back(start.memberships[node].front().community);
  const WeightUse weight_use = count_weights(network, graph, labels);
  const JudgedPartition given = judged({network, compacted(std::move(labels))}, run);
  const JointCover joint = joint_cover(given, run, random);
  const Levels found{{{joint.fits() ? joint.labels : given.partition.labels()}}, joint.outliers};
  std::vector<SolvedPart> parts;
  parts.push_back(part_of(given, found, overlaps(network, found, joint, run), run));
  Result result = joined(graph.node_count(), std::move(parts), node_stage);
  result.structure_found = true;
  result.overlap_model = joint.fits() ? OverlapModel::kSets : OverlapModel::kPairs;
  result.misfit = joint.misfit;
  result.weight_use = weight_use;
  result.evidence = result.levels.front().evidence = std::nullopt;
  result.component_given_node = std::move(start.component_given_node);
  result.trace = std::move(start.trace);
  result.link_updates = start.link_updates + run.link_updates();
  return result;
}

}  // namespace mdmc::solvers
