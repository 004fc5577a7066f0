// `auto`, in outline. For each part of the graph it finds the partition with the most evidence, then each
// node's communities, and then coarser and finer levels.
#include "core/solvers/auto/auto.hpp"

#include <fmt/format.h>

#include "core/solvers/auto/cover/cover.hpp"
#include "core/solvers/auto/cover/pairs/pair_model.hpp"
#include "core/solvers/auto/levels/levels.hpp"
#include "core/solvers/auto/partition/restarts.hpp"
#include "core/solvers/auto/parts.hpp"

namespace mdmc::solvers {
namespace {

PartLevel level_of(InferredCover cover, double evidence) {
  return {std::move(cover.memberships), evidence, cover.model, cover.misfit};
}

SolvedPart with_levels(JudgedPartition best, InferredCover cover, Run& run) {
  run.begin(Stage::kLevels);
  const Network& network = best.partition.network();
  // Where one flat cover explains the graph, no other level has anything to add.
  const bool prefer_best = run.keeps_count() || cover.model == OverlapModel::kSets;
  Hierarchy hierarchy = levels_around(std::move(best), cover.memberships, prefer_best, run);
  SolvedPart part{.nodes = network.original,
                  .levels = std::vector<PartLevel>(hierarchy.levels.size()),
                  .chosen = hierarchy.preferred,
                  .structured = true};
  tbb::parallel_for(std::size_t{0}, part.levels.size(), [&](std::size_t index) {
    const auto [partition, evidence] = std::move(hierarchy.levels[index]);
    const bool may_be_returned = index == part.chosen || run.options.level > 0;
    if (index == hierarchy.best) {
      part.levels[index] = level_of(std::move(cover), evidence);
    } else if (run.options.node_stage) {
      part.levels[index] = {PairModel(partition, run).memberships(may_be_returned), evidence,
                            OverlapModel::kPairs};
    } else {
      part.levels[index] = {certain(partition.labels()), evidence};
    }
  });
  part.drop_levels_out_of_order();
  return part;
}

SolvedPart solve_part(const Graph& graph, std::span<const NodeId> nodes, Run& run, Random random) {
  run.begin(Stage::kPartition);
  const Network network(graph, nodes, random);
  if (run.options.communities > network.size()) {
    throw InputError(fmt::format("{} communities were asked for, but only {} nodes have links; ask for fewer",
                                 run.options.communities, network.size()));
  }
  JudgedPartition best = best_partition(network, run, random);
  if (!best.structured() && !run.keeps_count())
    return without_structure(graph, network.original, best.evidence);

  run.begin(Stage::kOverlaps);
  InferredCover cover = run.options.node_stage ? infer_cover(best.partition, run, random)
                                               : InferredCover{certain(best.partition.labels())};
  if (run.options.levels && best.structured()) return with_levels(std::move(best), std::move(cover), run);
  return {network.original, {level_of(std::move(cover), best.evidence)}, 0, best.structured()};
}

}  // namespace

Result solve_auto(const Data& data, const Options& options, const Hooks& hooks) {
  const Graph& graph = data.graph();
  Run run(options, hooks);
  std::vector<SolvedPart> parts;
  // A given count is of the whole graph's communities.
  for (const auto& nodes :
       run.keeps_count() ? std::vector(1, singletons(graph.node_count())) : parts_by_component_size(graph))
    parts.push_back(solve_part(graph, nodes, run, Random(derive_seed(options.seed, parts.size()))));
  Result result = joined(graph, std::move(parts), options.level);
  result.link_updates = run.link_updates();
  return result;
}

Result refine(const Graph& graph, Result start, const Options& options, const Hooks& hooks) {
  // The solver's K bounds the communities, but some may empty.
  const Options node_stage{.seed = options.seed, .rival_start = false};
  Run run(node_stage, hooks);
  Random random(derive_seed(options.seed, 1));
  const Network network(graph, random);
  Labels labels;
  for (const NodeId node : network.original) labels.push_back(start.memberships[node].front().community);
  InferredCover cover = infer_cover(Partition(network, std::move(labels)), run, random);
  Result result = joined(graph, {{network.original, {level_of(std::move(cover), 0)}, 0, true}}, 0);
  result.evidence = result.levels.front().evidence = std::nullopt;
  result.component_given_node = std::move(start.component_given_node);
  result.trace = std::move(start.trace);
  result.link_updates = start.link_updates + run.link_updates();
  return result;
}

}  // namespace mdmc::solvers
