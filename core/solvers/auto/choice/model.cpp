#include "core/solvers/auto/choice/model.hpp"

#include <algorithm>

#include "core/graph/relations.hpp"
#include "core/solvers/auto/choice/layers.hpp"
#include "core/solvers/auto/choice/weights.hpp"
#include "core/solvers/auto/partition/restarts.hpp"
#include "core/solvers/auto/starts/embedding.hpp"

namespace mdmc::solvers {
namespace {

// It stays only if it gains evidence. Where the merged links say little, their partition is a poor start.
void try_direction(Model& model, const Data& data, Run& run, Random& random) {
  Network& network = *model.network;
  if (network.two_mode || network.full_matrix()) return;
  network.outward = outward_shares(network, data.relations().parts, data.graph().node_count());
  JudgedPartition best = settled(network, model.pilot.partition.labels(), run, random);
  best.agreement = model.pilot.agreement;
  if (JudgedPartition fresh = best_partition(network, run, random); fresh.evidence > best.evidence)
    best = std::move(fresh);
  if (is_much(best.evidence - model.pilot.evidence, model.pilot.evidence)) {
    model.pilot = std::move(best);
  } else {
    network.outward.clear();
  }
}

// A column is used if it bears on the links. Links that say next to nothing cannot speak against it.
std::vector<bool> columns_to_use(const Data& data, const JudgedPartition& by_links, Random& random) {
  constexpr std::size_t kMostJudgedAlone = 32;  // each takes a pass over the table
  const Network& network = by_links.partition.network();
  const std::size_t columns = data.attributes().columns.size();
  std::vector<bool> used(columns, true);
  if (!by_links.structured() || by_links.weak()) return used;
  const auto bear_on_links = [&](const std::vector<bool>& tried) {
    const Features features(data.attributes(), tried, data.graph().node_count());
    if (features.size() == 0) return false;
    const Likeness likeness = likeness_along_links(embedded(features, network, random), network);
    return likeness.correlation > (features.rich() ? 0 : tuning::kLeastLikeness) &&
           likeness.deviations > tuning::kClearDeviations + 1;
  };
  if (columns > kMostJudgedAlone) return std::vector(columns, bear_on_links(used));
  for (std::size_t column = 0; column < columns; ++column) {
    std::vector<bool> alone(columns);
    alone[column] = true;
    used[column] = bear_on_links(alone);
  }
  return used;
}

// It draws from a copy of `random`, so that attributes which are not used leave no trace in the answer.
void try_attributes(Model& model, const Data& data, Random random) {
  model.columns_used = columns_to_use(data, model.pilot, random);
  model.features =
      std::make_unique<Features>(data.attributes(), model.columns_used, data.graph().node_count());
  if (model.features->size() > 0) model.network->features = model.features.get();
}

}  // namespace

Sides sides_of(const Data& data) {
  const Graph& graph = data.graph();
  const bool is_tree = graph.link_count() < linked_node_count(graph);
  if (is_tree || (data.sides().empty() && (data.relations().directed || two_sides(graph).empty()))) return {};
  return two_colouring(graph);
}

std::vector<float> outward_shares(const Network& network, std::span<const Relation> arcs,
                                  std::size_t node_count) {
  Lists<NodeId> targets(node_count, [&](const auto& add) {
    for (const Relation& part : arcs) {
      for (const Link& arc : part.links) add(arc.source, arc.target);
    }
  });
  for_indices(node_count, [&](NodeId node) { std::ranges::sort(targets[node]); });
  const auto leads = [&](NodeId from, NodeId to) {
    return std::ranges::binary_search(targets[network.original[from]], network.original[to]) ? 1.0 : 0.0;
  };
  std::vector<float> shares(network.size());
  for_indices(shares.size(), [&](NodeId node) {
    double sent = 0;
    for (const auto [other, count] : network.neighbours[node])
      sent += count * (1 + leads(node, other) - leads(other, node)) / 2;
    shares[node] = std::min(static_cast<float>(sent / network.degree[node]), 1.0F);
  });
  return shares;
}

Model choose_model(const Data& data, Run& run, Random& random) {
  const Relations& relations = data.relations();
  const Sides sides = sides_of(data);
  Model model =
      relations.kind == Relations::Kind::kLayers ? model_of_layers(data, sides, run, random)
      : relations.kind == Relations::Kind::kSteps
          ? model_of_weights(merged_relations(relations.parts, data.graph().node_count()), sides, run, random)
          : model_of_weights(data.graph(), sides, run, random);
  if (Partition& pilot = model.pilot.partition; model.network->size() > tuning::kBlockNodes)
    pilot = pilot.relabelled(model.network->renumber_by_community(pilot.labels()));
  if (relations.directed) try_direction(model, data, run, random);
  if (!data.attributes().empty()) try_attributes(model, data, random);
  return model;
}

}  // namespace mdmc::solvers
