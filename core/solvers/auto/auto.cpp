// `auto`, in outline. It decides how far the weights count. For each part of the graph it finds the partition
// with the most evidence, then each node's communities, and then coarser and finer levels. Last it checks its
// answer.
#include "core/solvers/auto/auto.hpp"

#include "core/graph/relations.hpp"
#include "core/graph/subgraphs.hpp"
#include "core/solvers/auto/attributes/placing.hpp"
#include "core/solvers/auto/attributes/search.hpp"
#include "core/solvers/auto/cover/cover.hpp"
#include "core/solvers/auto/levels/levels.hpp"
#include "core/solvers/auto/partition/warm_start.hpp"
#include "core/solvers/auto/parts.hpp"
#include "core/solvers/auto/relations/layers.hpp"
#include "core/solvers/auto/time/timeline.hpp"
#include "core/solvers/auto/weights/excess.hpp"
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

SolvedPart one_level(const JudgedPartition& found, InferredCover cover, const Run& run) {
  SolvedPart part{.nodes = found.partition.network().original,
                  .structured = found.structured(),
                  .outliers = std::move(cover.outliers)};
  part.levels.push_back(level_of(found, std::move(cover), run));
  return part;
}

InferredCover pairs_around(const Partition& partition, Misfit misfit, Run& run) {
  run.begin(Stage::kOverlaps);
  if (!run.options.node_stage) return {certain(partition.labels()), OverlapModel::kNone, misfit};
  return by_pair_model(partition, fit_pairs(partition, {}, run), Detail::kProbabilities, misfit, run);
}

SolvedPart with_resolution(const JudgedPartition& best, Run& run) {
  const JudgedPartition found = at_resolution(best.partition, run.options.resolution, run);
  SolvedPart part = one_level(found, pairs_around(found.partition, Misfit::kNone, run), run);
  part.structured = best.structured();
  return part;
}

SolvedPart with_levels(JudgedPartition best, InferredCover cover, Run& run) {
  run.begin(Stage::kLevels);
  const Network& network = best.partition.network();
  // Where one flat cover explains the graph, no other level has anything to add. The other levels go by the
  // links, and so cannot stand in for a partition that negative links have shaped.
  const bool prefer_best = run.keeps_count() || cover.model == OverlapModel::kSets ||
                           cover.misfit == Misfit::kAttributes || !network.shaped_by_links();
  Hierarchy hierarchy = levels_around(std::move(best), cover.memberships, prefer_best, run);
  SolvedPart part{.nodes = network.original,
                  .levels = std::vector<PartLevel>(hierarchy.levels.size()),
                  .chosen = hierarchy.preferred,
                  .structured = true};
  part.outliers = std::move(cover.outliers);
  const Misfit of_graph = cover.misfit;
  tbb::parallel_for(std::size_t{0}, part.levels.size(), [&](std::size_t index) {
    part.levels[index].rough_count = hierarchy.levels[index].rough_count;
    if (!hierarchy.levels[index].found) return;
    const JudgedPartition found = std::move(*hierarchy.levels[index].found);
    const bool wanted = index == part.chosen || details_levels(run.options);
    const bool in_full =
        index == part.chosen || run.options.level > 0 || (wanted && run.options.overlap == Overlap::kMany);
    InferredCover own;
    if (index == hierarchy.best && (!in_full || cover.detail == Detail::kProbabilities)) {
      own = std::move(cover);
    } else if (wanted && run.options.node_stage) {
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
  if (run.options.resolution > 0) return with_resolution(best, run);
  if (!best.structured() && !run.keeps_count())
    return without_structure(graph, network.original, best.evidence);
  run.begin(Stage::kOverlaps);
  // Levels go by the links, which say little if the weights needed their own term.
  const bool levels = run.options.levels && best.structured() && network.scored.items().empty();
  // A large graph seldom returns this level, so its runners-up wait until it is chosen.
  const Detail detail = levels && network.effort() <= 1 ? Detail::kCover : Detail::kProbabilities;
  InferredCover cover = run.options.node_stage ? infer_cover(best.partition, detail, run, random)
                                               : InferredCover{certain(best.partition.labels())};
  return levels ? with_levels(std::move(best), std::move(cover), run)
                : one_level(best, std::move(cover), run);
}

SolvedPart finished(const Graph& graph, SearchedNetwork found, Run& run, Random& random) {
  found = with_relations(std::move(found), run, random);
  const std::size_t supported_count = found.best.supported_count;
  SolvedPart part = with_overlaps(graph, std::move(found.best), run, random);
  part.weight_use = found.weight_use;
  part.supported_count = supported_count;
  part.relations_used = found.network->uses_relations();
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

Result solve_plain(const Graph& graph, Run& run) {
  if (is_matrix(graph)) return solve_matrix(graph, run);
  return graph.has_negative_weights() ? solve_network(graph, positive_links(graph), run)
                                      : solve_network(graph, graph, run);
}

// Overlaps and the other levels go by the links, as far as those bear the partition out.
SolvedPart around_attributed(const JudgedPartition& best, JudgedPartition by_links, Run& run) {
  if (run.options.resolution > 0) return with_resolution(by_links, run);
  if (by_links.partition.modularity() <= tuning::kLowModularity) {
    InferredCover cover{certain(best.partition.labels()), OverlapModel::kNone, Misfit::kAttributes};
    if (run.options.node_stage) cover.memberships = with_own_probabilities(best.partition, cover.memberships);
    return one_level(best, std::move(cover), run);
  }
  InferredCover cover = pairs_around(by_links.partition, Misfit::kAttributes, run);
  if (run.options.node_stage && cover.model == OverlapModel::kPairs)
    cover.memberships = with_own_probabilities(best.partition, cover.memberships);
  return run.options.levels ? with_levels(std::move(by_links), std::move(cover), run)
                            : one_level(best, std::move(cover), run);
}

// The set model reads links alone. Where it fits, and finds overlaps that the attributes bear out, no
// partition can do as well.
std::optional<SolvedPart> by_set_model_alone(const JudgedPartition& of_links, const JudgedPartition& best,
                                             Run& run, Random& random) {
  if (!run.options.node_stage || run.options.resolution > 0 || !of_links.structured()) return std::nullopt;
  InferredCover cover = infer_cover(of_links.partition, Detail::kCover, run, random);
  if (cover.model != OverlapModel::kSets || !overlaps_explain_attributes(cover.memberships, best.partition))
    return std::nullopt;
  return run.options.levels ? with_levels(of_links, std::move(cover), run)
                            : one_level(of_links, std::move(cover), run);
}

// Attributes can join components, so the graph is solved whole.
Result solve_attributed(const Graph& graph, const Attributes& attributes, Run& run) {
  run.begin(Stage::kPartition);
  Random random(derive_seed(run.options.seed, 0));
  const SearchedNetwork plain = with_relations(search_whole(graph, run, random), run, random);
  const std::vector<bool> used = columns_to_use(attributes, plain.best, graph.node_count(), random);
  const Features features(attributes, used, graph.node_count());
  Network network = *plain.network;
  network.features = &features;
  const std::optional<JudgedPartition> best =
      features.size() == 0 ? std::nullopt : search_with_attributes(network, plain.best, run, random);
  // The links are searched anew, so that unused attributes leave no trace in the answer.
  if (!best || !(best->structured() || run.keeps_count())) return solve_plain(graph, run);

  JudgedPartition by_links{Partition(*plain.network, best->partition.labels()), best->evidence};
  const double attribute_evidence = best->partition.value() - by_links.partition.value();
  std::optional<SolvedPart> overlapping = by_set_model_alone(plain.best, *best, run, random);
  SolvedPart part =
      overlapping ? std::move(*overlapping) : around_attributed(*best, std::move(by_links), run);
  part.weight_use = plain.weight_use;
  part.relations_used = network.uses_relations();
  add_unlinked_nodes(part, network);
  Result result = joined(graph, {std::move(part)}, run.options);
  result.attributes_used = used;
  result.attribute_evidence = attribute_evidence;
  return result;
}

Result solve_from_start(const Graph& given, const WarmStart& start, Run& run) {
  run.begin(Stage::kPartition);
  Random random(derive_seed(run.options.seed, 0));
  const std::optional<Graph> stand_in = stand_in_for(given);
  const Graph& graph = stand_in ? *stand_in : given;
  Network network(graph, random);
  network.take_sides(run.sides);
  Labels labels = labels_from(start, network, graph.node_count());
  const WeightUse weight_use = count_weights(network, graph, labels);
  if (run.relations != nullptr)
    network.layers = layers_of(network, run.relations->parts, run.relations->directed);
  Partition partition(network, std::move(labels));
  const bool own_level = run.options.resolution == 0 && update_partition(partition, run, random);
  if (run.keeps_count()) partition = with_count(std::move(partition), run, random);
  const double evidence = partition.evidence();
  const JudgedPartition found{std::move(partition), evidence};
  // Regrouping would undo what the start has settled.
  Options gently = run.options;
  gently.rival_start = false;
  Run own(gently, run.hooks);
  SolvedPart part = run.options.resolution > 0
                        ? with_resolution(found, run)
                        : one_level(found,
                                    own_level && run.options.node_stage
                                        ? infer_cover(found.partition, Detail::kProbabilities, own, random)
                                        : pairs_around(found.partition, Misfit::kNone, run),
                                    run);
  part.weight_use = is_matrix(given) ? WeightUse::kStrongest : weight_use;
  part.relations_used = network.uses_relations();
  return joined(graph, {std::move(part)}, run.options);
}

Result solve_graph(const Graph& given, const Data& data, Run& run) {
  const std::optional<StandIn> counts = stand_in_for_counts(given, run);
  const Graph& graph = counts ? counts->graph : given;
  run.residuals = counts && counts->weight_use == WeightUse::kExcess;
  Result result = !data.start().cover.empty() ? solve_from_start(graph, data.start(), run)
                  : data.attributes().empty() ? solve_plain(graph, run)
                                              : solve_attributed(graph, data.attributes(), run);
  if (counts) result.weight_use = counts->weight_use;
  return result;
}

Result solve_relations(const Data& data, Run& run) {
  const Relations& all = data.relations();
  const std::size_t node_count = data.graph().node_count();
  const bool layered = all.kind == Relations::Kind::kLayers;
  const std::vector<bool> telling = layered ? telling_layers(all, data.graph(), run) : std::vector{true};
  Relations fewer{.directed = all.directed};
  const bool all_tell = std::ranges::count(telling, false) == 0;
  for (std::size_t at = 0; !all_tell && at < telling.size(); ++at) {
    if (telling[at]) fewer.parts.push_back(all.parts[at]);
  }
  const Relations& kept = all_tell ? all : fewer;
  if (all.directed || kept.parts.size() > 1) run.relations = &kept;
  Result result = solve_graph(merged_relations(kept.parts, node_count), data, run);
  run.relations = nullptr;
  if (!layered) return result;
  const Cover main = result.main_cover();
  result.layer_evidence.resize(telling.size());
  for_indices(telling.size(), 1, [&](std::size_t at) {
    if (telling[at]) result.layer_evidence[at] = layer_evidence(all.parts[at], main, node_count);
  });
  return result;
}

}  // namespace

Result solve_auto(const Data& data, const Options& options, const Hooks& hooks) {
  const Graph& graph = data.graph();
  Run run(options, hooks);
  const Relations& relations = data.relations();
  const Sides sides = data.sides().empty() && !relations.directed ? two_sides(graph) : data.sides();
  // Which side is called the first must not change the answer.
  if (!sides.empty()) run.sides = two_colouring(graph);
  Result result = relations.parts.empty() ? solve_graph(graph, data, run)
                  : relations.kind == Relations::Kind::kSteps
                      ? solve_timeline(relations, graph.node_count(), run)
                      : solve_relations(data, run);
  result.sides = sides;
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
  InferredCover cover =
      infer_cover(Partition(network, std::move(labels)), Detail::kProbabilities, run, random);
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
