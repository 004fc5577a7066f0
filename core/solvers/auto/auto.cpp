// `auto`, in outline. It decides how far the weights count. For each part of the graph it finds the partition
// with the most evidence, then each node's communities, and then coarser and finer levels. Last it checks its
// answer.
#include "core/solvers/auto/auto.hpp"

#include "core/graph/subgraphs.hpp"
#include "core/solvers/auto/attributes/placing.hpp"
#include "core/solvers/auto/attributes/search.hpp"
#include "core/solvers/auto/cover/cover.hpp"
#include "core/solvers/auto/levels/levels.hpp"
#include "core/solvers/auto/parts.hpp"
#include "core/solvers/auto/weights/search.hpp"

namespace mdmc::solvers {
namespace {

std::vector<Doubt> doubts_about(const JudgedPartition& found, Misfit misfit, const Run& run) {
  std::vector<Doubt> doubts;
  // Other terms find communities that need have no more links than chance gives them.
  const bool by_links = found.partition.network().links_alone();
  if (by_links && found.partition.modularity() < tuning::kLowModularity)
    doubts.push_back(Doubt::kLowModularity);
  if (misfit == Misfit::kNoTriangles) doubts.push_back(Doubt::kNoTriangles);
  if (found.agreement < tuning::kLeastAgreement) doubts.push_back(Doubt::kRestartsDisagree);
  if (found.supported_count > 0 && run.options.communities > found.supported_count)
    doubts.push_back(Doubt::kTooManyAsked);
  return doubts;
}

PartLevel level_of(const JudgedPartition& found, InferredCover cover, const Run& run) {
  return {std::move(cover.memberships), found.evidence, cover.model, cover.misfit,
          doubts_about(found, cover.misfit, run)};
}

SolvedPart with_levels(JudgedPartition best, InferredCover cover, Run& run) {
  run.begin(Stage::kLevels);
  const Network& network = best.partition.network();
  // Where one flat cover explains the graph, no other level has anything to add. The other levels go by the
  // links, and so cannot stand in for a partition that negative links have shaped.
  const bool prefer_best = run.keeps_count() || cover.model == OverlapModel::kSets ||
                           cover.misfit == Misfit::kAttributes || !network.links_alone();
  Hierarchy hierarchy = levels_around(std::move(best), cover.memberships, prefer_best, run);
  SolvedPart part{.nodes = network.original,
                  .levels = std::vector<PartLevel>(hierarchy.levels.size()),
                  .chosen = hierarchy.preferred,
                  .structured = true};
  part.outliers = std::move(cover.outliers);
  const Misfit of_graph = cover.misfit;
  tbb::parallel_for(std::size_t{0}, part.levels.size(), [&](std::size_t index) {
    const JudgedPartition found = std::move(hierarchy.levels[index]);
    const bool in_full =
        index == part.chosen || run.options.level > 0 || run.options.overlap == Overlap::kMany;
    InferredCover own;
    if (index == hierarchy.best) {
      own = std::move(cover);
    } else if (run.options.node_stage) {
      own = by_pair_model(found.partition, fit_pairs(found.partition, part.outliers, run),
                          in_full ? Detail::kProbabilities : Detail::kCover, of_graph, run);
    } else {
      own = {certain(found.partition.labels())};
    }
    part.levels[index] = level_of(found, std::move(own), run);
  });
  part.drop_levels_out_of_order();
  return part;
}

SolvedPart with_overlaps(const Graph& graph, JudgedPartition best, Run& run, Random& random) {
  const Network& network = best.partition.network();
  if (!best.structured() && !run.keeps_count())
    return without_structure(graph, network.original, best.evidence);
  run.begin(Stage::kOverlaps);
  InferredCover cover = run.options.node_stage ? infer_cover(best.partition, run, random)
                                               : InferredCover{certain(best.partition.labels())};
  // Levels go by the links, which say little if the weights needed their own term.
  if (run.options.levels && best.structured() && network.scored.items().empty())
    return with_levels(std::move(best), std::move(cover), run);
  SolvedPart part{
      .nodes = network.original, .structured = best.structured(), .outliers = std::move(cover.outliers)};
  part.levels.push_back(level_of(best, std::move(cover), run));
  return part;
}

SolvedPart finished(const Graph& graph, SearchedNetwork found, Run& run, Random& random) {
  const std::size_t supported_count = found.best.supported_count;
  SolvedPart part = with_overlaps(graph, std::move(found.best), run, random);
  part.weight_use = found.weight_use;
  part.supported_count = supported_count;
  return part;
}

// `search(nodes, random)` searches one part of the `graph`, whose components are those of the answer.
template <class Search>
Result solve_in_parts(const Graph& graph, Run& run, const Search& search) {
  std::vector<SolvedPart> parts;
  // A given count is of the whole graph's communities.
  for (const auto& nodes :
       run.keeps_count() ? std::vector(1, singletons(graph.node_count())) : parts_by_component_size(graph)) {
    run.begin(Stage::kPartition);
    Random random(derive_seed(run.options.seed, parts.size()));
    parts.push_back(finished(graph, search(nodes, random), run, random));
  }
  return joined(graph, std::move(parts), run.options);
}

// `positive` is the graph without its negative links.
Result solve_network(const Graph& graph, const Graph& positive, Run& run) {
  return solve_in_parts(positive, run, [&](std::span<const NodeId> nodes, Random& random) {
    return search_nodes(graph, positive, nodes, run, random);
  });
}

Result solve_matrix(const Graph& graph, Run& run) {
  run.begin(Stage::kPartition);
  Random random(derive_seed(run.options.seed, 0));
  if (std::optional<SearchedNetwork> plain = search_plain_matrix(graph, run, random))
    return joined(graph, {finished(graph, std::move(*plain), run, random)}, run.options);
  const Graph strongest = strongest_of_matrix(graph);
  Result result = solve_in_parts(strongest, run, [&](std::span<const NodeId> nodes, Random& own) {
    return search_strongest(strongest, nodes, run, own);
  });
  // The strongest links may fall into components that have no structure inside, but those were not given.
  result.structure_found |= !run.keeps_count() && result.cover.size() > 1;
  return result;
}

// Overlaps and the other levels go by the links, as far as those bear the partition out.
SolvedPart around_attributed(const JudgedPartition& best, const Network& plain, Run& run) {
  const Labels& labels = best.partition.labels();
  JudgedPartition by_links{Partition(plain, labels), best.evidence};
  const bool links_agree = by_links.partition.modularity() > tuning::kLowModularity;
  run.begin(Stage::kOverlaps);
  InferredCover cover{certain(labels)};
  cover.misfit = Misfit::kAttributes;
  if (run.options.node_stage && links_agree)
    cover = by_pair_model(by_links.partition, fit_pairs(by_links.partition, {}, run), Detail::kProbabilities,
                          Misfit::kAttributes, run);
  if (run.options.node_stage) cover.memberships = with_own_probabilities(best.partition, cover.memberships);
  SolvedPart part =
      run.options.levels && links_agree
          ? with_levels(std::move(by_links), std::move(cover), run)
          : SolvedPart{plain.original, {level_of(best, std::move(cover), run)}, 0, best.structured()};
  const std::vector<NodeId> unlinked = unlinked_with_attributes(best.partition.network());
  if (unlinked.empty()) return part;
  for (PartLevel& level : part.levels) {
    Labels main;
    for (NodeId node = 0; node < plain.size(); ++node)
      main.push_back(level.memberships[node].front().community);
    level.memberships.append(
        std::array{placed_by_attributes(plain, *best.partition.network().features, main, unlinked)});
  }
  part.nodes.insert(part.nodes.end(), unlinked.begin(), unlinked.end());
  return part;
}

// Returns nothing if the attributes are of no use. Attributes can join components, so the graph is solved
// whole.
std::optional<Result> solve_attributed(const Graph& graph, const Attributes& attributes, Run& run) {
  run.begin(Stage::kPartition);
  Random random(derive_seed(run.options.seed, 0));
  const std::optional<Graph> reduced = is_matrix(graph) ? std::optional(strongest_of_matrix(graph))
                                       : graph.has_negative_weights() ? std::optional(positive_links(graph))
                                                                      : std::nullopt;
  const Labels nodes = singletons(graph.node_count());
  const SearchedNetwork plain = is_matrix(graph)
                                    ? search_strongest(*reduced, nodes, run, random)
                                    : search_nodes(graph, reduced ? *reduced : graph, nodes, run, random);
  const std::vector<bool> used = columns_to_use(attributes, plain.best, graph.node_count(), random);
  const Features features(attributes, used, graph.node_count());
  if (features.size() == 0) return std::nullopt;
  Network network = *plain.network;
  network.features = &features;
  const std::optional<JudgedPartition> found = search_with_attributes(network, plain.best, run, random);
  if (!found || !(found->structured() || run.keeps_count())) return std::nullopt;
  const JudgedPartition& best = *found;
  SolvedPart part = around_attributed(best, *plain.network, run);
  part.weight_use = plain.weight_use;
  Result result = joined(graph, {std::move(part)}, run.options);
  result.attributes_used = used;
  const Values values = best.partition.objective().values(best.partition.clustering());
  const Partition by_links(*plain.network, best.partition.labels());
  const Values of_links = by_links.objective().values(by_links.clustering());
  result.attribute_evidence = std::reduce(values.by_community.begin(), values.by_community.end()) -
                              std::reduce(of_links.by_community.begin(), of_links.by_community.end());
  return result;
}

Result solve_plain(const Graph& graph, Run& run) {
  if (is_matrix(graph)) return solve_matrix(graph, run);
  return graph.has_negative_weights() ? solve_network(graph, positive_links(graph), run)
                                      : solve_network(graph, graph, run);
}

}  // namespace

Result solve_auto(const Data& data, const Options& options, const Hooks& hooks) {
  const Graph& graph = data.graph();
  Run run(options, hooks);
  std::optional<Result> attributed =
      data.attributes().empty() ? std::nullopt : solve_attributed(graph, data.attributes(), run);
  Result result = attributed ? std::move(*attributed) : solve_plain(graph, run);
  result.attributes_used.resize(data.attributes().columns.size());
  result.link_updates = run.link_updates();
  return result;
}

Result refine(const Graph& graph, Result start, const Options& options, const Hooks& hooks) {
  // The solver's K bounds the communities, but some may empty.
  const Options node_stage{.seed = options.seed, .rival_start = false};
  Run run(node_stage, hooks);
  Random random(derive_seed(options.seed, 1));
  Network network(graph, random);
  Labels labels;
  for (const NodeId node : network.original) labels.push_back(start.memberships[node].front().community);
  const WeightUse weight_use = count_weights(network, graph, labels);
  InferredCover cover = infer_cover(Partition(network, std::move(labels)), run, random);
  const PartLevel level{std::move(cover.memberships), 0, cover.model, cover.misfit};
  Result result = joined(
      graph, {{network.original, {level}, 0, true, weight_use, 0, std::move(cover.outliers)}}, node_stage);
  result.evidence = result.levels.front().evidence = std::nullopt;
  result.component_given_node = std::move(start.component_given_node);
  result.trace = std::move(start.trace);
  result.link_updates = start.link_updates + run.link_updates();
  return result;
}

}  // namespace mdmc::solvers
