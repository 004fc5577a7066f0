#include "core/solvers/auto/findings.hpp"

#include <algorithm>

#include "core/graph/structure.hpp"
#include "core/solvers/auto/choice/layers.hpp"

namespace mdmc::solvers {
namespace {

std::vector<Doubt> doubts_about(const Partition& returned, const Searched& searched, const JointCover& joint,
                                const Run& run) {
  std::vector<Doubt> doubts;
  if (!searched.best.structured() && !run.keeps_count()) return doubts;
  // Other terms find communities that need have no more links than chance gives them.
  const Network& network = returned.network();
  if (network.links_alone() && !network.directed() && returned.modularity() < tuning::kLowModularity)
    doubts.push_back(Doubt::kLowModularity);
  if (joint.misfit == Misfit::kNoTriangles) doubts.push_back(Doubt::kNoTriangles);
  const bool is_searched = returned.count() == searched.best.partition.count();
  if (is_searched && searched.best.agreement < tuning::kLeastAgreement)
    doubts.push_back(Doubt::kRestartsDisagree);
  if (searched.supported_count > 0 && run.options.communities > searched.supported_count)
    doubts.push_back(Doubt::kTooManyAsked);
  return doubts;
}

void name_communities(const FixedGroups& fixed, Result& result) {
  result.names.resize(fixed.names.empty() ? 0 : result.cover.size());
  for (std::size_t group = 0; group < fixed.names.size(); ++group) {
    const Community& members = fixed.groups[group];
    for (const Membership& own :
         members.empty() ? std::span<const Membership>() : result.memberships[members.front()]) {
      if (!result.names[own.community].empty() || !std::ranges::all_of(members, [&](NodeId node) {
            return std::ranges::binary_search(result.cover[own.community], node);
          }))
        continue;
      result.names[own.community] = fixed.names[group];
      break;
    }
  }
}

}  // namespace

SolvedPart part_of(const JudgedPartition& searched, const Levels& levels,
                   std::vector<Memberships> memberships, Run& run) {
  const Network& network = searched.partition.network();
  SolvedPart part{network.original, std::vector<PartLevel>(memberships.size()), levels.tree.chosen,
                  levels.outliers};
  for_indices(memberships.size(), 1, [&](std::size_t at) {
    const Labels& labels = levels.tree.levels[at];
    part.levels[at].memberships = std::move(memberships[at]);
    if (at == part.chosen && labels == compacted(searched.partition.labels())) {
      part.levels[at].evidence = searched.evidence;
    } else if (at == part.chosen || details_levels(run.options)) {
      part.levels[at].evidence = judged({network, labels}, run).evidence;
    }
  });
  return part;
}

std::unique_ptr<Result> findings_of(const Data& data, const Model& model, const Searched& searched,
                                    const JointCover& joint, const Tree& tree, const Run& run) {
  const Network& network = *model.network;
  const Labels& labels = tree.levels[tree.chosen];
  const bool divided = count_of(labels) > 1;
  auto found = std::make_unique<Result>();
  found->structure_found = searched.best.structured();
  if (run.options.node_stage && divided)
    found->overlap_model = joint.fits() ? OverlapModel::kSets : OverlapModel::kPairs;
  found->misfit = joint.misfit;
  found->levels_left_out = !run.grows_tree && run.options.levels && divided && data.fixed().groups.empty();
  found->weight_use =
      divided || model.weight_use == WeightUse::kNone ? model.weight_use : WeightUse::kIgnored;
  found->relations_used = divided && network.directed();
  found->supported_communities = searched.supported_count;
  found->doubts = doubts_about(Partition(network, labels, {}), searched, joint, run);
  if (network.features != nullptr)
    found->attribute_evidence = Partition(network, labels, default_terms().last(1)).value();
  if (found->attribute_evidence > 0) found->attributes_used = model.columns_used;
  if (data.relations().kind != Relations::Kind::kLayers) return found;
  Labels by_node(data.graph().node_count(), kNoLabel);
  for (NodeId node = 0; node < network.size(); ++node) by_node[network.original[node]] = labels[node];
  found->layer_evidence = layer_evidence(data.relations(), model.layers_used, by_node);
  return found;
}

void complete_findings(const Data& data, const Options& options, Result& result) {
  const Relations& relations = data.relations();
  result.sides = data.sides().empty() && !relations.directed ? two_sides(data.graph()) : data.sides();
  result.attributes_used.resize(data.attributes().columns.size());
  if (relations.kind == Relations::Kind::kLayers) result.layer_evidence.resize(relations.parts.size());
  name_communities(data.fixed(), result);
  if (std::ranges::any_of(result.cover, [&](const Community& members) {
        return members.size() < options.min_size ||
               (options.max_size > 0 && members.size() > options.max_size);
      }))
    result.doubts.push_back(Doubt::kOutsideSizeLimits);
}

}  // namespace mdmc::solvers
