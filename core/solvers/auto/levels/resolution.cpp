#include "core/solvers/auto/levels/resolution.hpp"

#include <tbb/enumerable_thread_specific.h>

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

#include "core/solvers/auto/levels/insides.hpp"
#include "core/solvers/auto/levels/moves.hpp"
#include "core/solvers/auto/passes/link_sums.hpp"
#include "core/solvers/auto/passes/members.hpp"

namespace mdmc::solvers {

// Runs of groups are contracted apart, on any thread, and then put in a row.
GroupGraph contracted(const Lists<Neighbour>& neighbours, std::span<const float> mass, const Labels& labels) {
  constexpr std::size_t kEndsPerRun = 1U << 14U;
  const Lists<NodeId> members = members_of(labels);
  const auto contract = [&](std::size_t first, std::size_t last, SparseSums<double>& links_to) {
    GroupGraph graph;
    for (std::size_t group = first; group < last; ++group) {
      double sum = 0;
      for (const NodeId member : members[group]) sum += mass[member];
      for (const NodeId& member : members[group]) {
        prefetch_members(neighbours, members, member, labels);
        add_outside_links(neighbours[member], labels, group, links_to);
      }
      for (const std::uint32_t other : links_to.keys())
        graph.neighbours.push({other, static_cast<float>(links_to[other])});
      graph.neighbours.end_list();
      graph.mass.push_back(static_cast<float>(sum));
      links_to.clear();
    }
    return graph;
  };
  const std::size_t runs = neighbours.items().size() / kEndsPerRun;
  if (runs < 4) {
    SparseSums<double> links_to(members.size());
    return contract(0, members.size(), links_to);
  }
  tbb::enumerable_thread_specific<SparseSums<double>> sums(members.size());
  GroupGraph graph;
  graph.neighbours.reserve(neighbours.items().size());  // pages that are never written cost nothing
  graph.mass.resize(members.size());
  std::vector<Lists<Neighbour>> made(8 * static_cast<std::size_t>(tbb::this_task_arena::max_concurrency()));
  for (std::size_t first = 0; first < runs; first += made.size()) {
    made.resize(std::min(made.size(), runs - first));
    tbb::parallel_for(first, first + made.size(), [&](std::size_t run) {
      const std::size_t group = run * members.size() / runs;
      GroupGraph part = contract(group, (run + 1) * members.size() / runs, sums.local());
      std::ranges::copy(part.mass, graph.mass.data() + group);
      made[run - first] = std::move(part.neighbours);
    });
    graph.neighbours.append(made);
  }
  return graph;
}

Labels coarsen(GroupGraph& graph, double scaled_resolution, double most_kept, std::size_t most_nodes) {
  Labels became = singletons(graph.size());
  while (true) {
    Labels groups = singletons(graph.size());
    move_vertices(graph.neighbours, graph.mass, scaled_resolution, groups, {graph.nodes, most_nodes});
    if (count_of(groups) == graph.size()) return became;
    std::vector<std::uint32_t> nodes(graph.nodes.empty() ? 0 : count_of(groups));
    for (std::size_t vertex = 0; vertex < graph.nodes.size(); ++vertex)
      nodes[groups[vertex]] += graph.nodes[vertex];
    graph = contracted(graph.neighbours, graph.mass, groups);
    graph.nodes = std::move(nodes);
    for (std::uint32_t& vertex : became) vertex = groups[vertex];
    if (static_cast<double>(graph.size()) > most_kept * static_cast<double>(groups.size())) return became;
  }
}

double entropy_of(std::span<const float> masses) {
  const double total = std::accumulate(masses.begin(), masses.end(), 0.0);
  return std::accumulate(masses.begin(), masses.end(), 0.0, [&](double sum, double mass) {
    return sum - mass / total * std::log(mass / total);
  });
}

Grouping::Grouping(const Network& network) : network_(network), mass_(network.degree) {
  if (network.two_mode) return;
  for (float& mass : mass_) mass = std::sqrt(mass);
  const auto scale = static_cast<float>(network.volume / std::accumulate(mass_.begin(), mass_.end(), 0.0));
  for (float& mass : mass_) mass *= scale;
}

// A dendrogram's first groups are as tight as protein complexes, whatever the network's size.
double Grouping::finest_resolution() const {
  return std::exp2(
      std::floor(std::log2(std::max(network_.volume / tuning::kFinestScale, 1 / tuning::kLeastResolution))));
}

double Grouping::entropy(const Labels& labels) const {
  std::vector<double> sums(count_of(labels));
  for (NodeId node = 0; node < labels.size(); ++node) sums[labels[node]] += mass_[node];
  return entropy_of(std::vector<float>(sums.begin(), sums.end()));
}

GroupGraph Grouping::between(const Labels& labels) const {
  return contracted(network_.neighbours, mass_, labels);
}

GroupGraph Grouping::within(const Lists<NodeId>& members, const Labels& place, std::size_t first,
                            std::size_t last) const {
  GroupGraph graph{links_inside(network_, members, place, first, last)};
  for (std::size_t at = members.start(first); at < members.start(last); ++at)
    graph.mass.push_back(mass_[members.items()[at]]);
  return graph;
}

GroupGraph Grouping::within(const Labels& labels) const {
  return {Lists<Neighbour>::filled(labels.size(),
                                   [&](NodeId node, Lists<Neighbour>& inside) {
                                     for (const Neighbour& neighbour : network_.neighbours[node]) {
                                       if (labels[neighbour.node] == labels[node]) inside.push(neighbour);
                                     }
                                   }),
          mass_};
}

void Grouping::move_nodes(Labels& labels, double resolution) const {
  solvers::move_nodes(network_, mass_, resolution / network_.volume, labels);
}

void Grouping::move_pieces(Labels& labels, double resolution) const {
  const double scaled_resolution = resolution / network_.volume;
  const Labels pieces =
      Insides(*this, labels).divided([&](GroupGraph inside, std::span<const NodeId> /*nodes*/) {
        return coarsen(inside, 2 * scaled_resolution);
      });
  const GroupGraph graph = between(pieces);
  Labels group_of_piece(graph.size());
  for (NodeId node = 0; node < labels.size(); ++node) group_of_piece[pieces[node]] = labels[node];
  move_vertices(graph.neighbours, graph.mass, scaled_resolution, group_of_piece);
  for (NodeId node = 0; node < labels.size(); ++node) labels[node] = group_of_piece[pieces[node]];
}

}  // namespace mdmc::solvers
