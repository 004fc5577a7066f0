// Modularity, conductance, coverage and overlap: the scores that need no truth.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "core/graph/structure.hpp"
#include "core/graph/subgraphs.hpp"
#include "core/metrics/conductance.hpp"
#include "core/support/moments.hpp"
#include "mdmc/error.hpp"
#include "mdmc/metrics.hpp"

namespace mdmc {
namespace {

Cover without_repeats(Cover cover, std::size_t node_count) {
  for (Community& members : cover) {
    std::sort(members.begin(), members.end());
    members.erase(std::unique(members.begin(), members.end()), members.end());
    if (!members.empty() && members.back() >= node_count)
      throw InputError(fmt::format("the cover has node {}, but the graph only {} nodes; use its own graph",
                                   members.back(), node_count));
  }
  return cover;
}

double share(double part, double whole) { return whole > 0 ? part / whole : 0; }

class Judge {
 public:
  Judge(const Graph& graph, const Cover& cover)
      : graph_(graph), by_node_(communities_by_node(cover, graph.node_count())), inside_(graph.node_count()) {
    for (const Link& link : graph.links()) heaviest_ = std::max(heaviest_, link.weight);
    for (const Link& link : graph.links()) {
      volume_ += 2 * (link.weight / heaviest_);
      if (share_community(by_node_, link.source, link.target)) covered_ += 2 * (link.weight / heaviest_);
    }
  }

  Quality of_community(const Community& members) {
    double internal = 0;
    double cut = 0;
    double shared_internal = 0;
    double shared_volume = 0;
    double overlapping = 0;
    std::size_t link_ends = 0;
    for (const NodeId node : members) inside_[node] = true;
    for (const NodeId node : members) {
      overlapping += memberships(node) > 1 ? 1 : 0;
      link_ends += graph_.degree(node);
      for (std::size_t at = 0; at < graph_.degree(node); ++at) {
        const NodeId other = graph_.neighbours(node)[at];
        const double weight = graph_.weight(node, at) / heaviest_;
        (inside_[other] ? internal : cut) += weight;
        shared_volume += weight / memberships(node);
        if (inside_[other]) shared_internal += weight / (memberships(node) * memberships(other));
      }
    }
    for (const NodeId node : members) inside_[node] = false;

    const double expected = share(shared_volume, volume_);
    Quality result{.modularity = share(shared_internal, volume_) - expected * expected,
                   .coverage = share(internal, volume_),
                   .overlap = share(overlapping, static_cast<double>(members.size()))};
    result.conductance = conductance_of({internal, cut, link_ends}, {volume_, 0, 2 * graph_.link_count()});
    return result;
  }

  Quality of_whole(const std::vector<Quality>& communities) const {
    Quality whole{.coverage = share(covered_, volume_)};
    Moments conductance;
    for (const Quality& community : communities) {
      whole.modularity += community.modularity;
      if (!community.conductance) continue;
      conductance.add(*community.conductance);
      whole.conductance = conductance.mean();
    }
    for (NodeId node = 0; node < graph_.node_count(); ++node) whole.overlap += memberships(node) > 1 ? 1 : 0;
    whole.overlap = share(whole.overlap, static_cast<double>(graph_.node_count()));
    return whole;
  }

 private:
  double memberships(NodeId node) const { return static_cast<double>(by_node_[node].size()); }

  const Graph& graph_;
  Lists<std::uint32_t> by_node_;
  std::vector<bool> inside_;
  double heaviest_ = 0;  ///< weights are divided by it, so that their sums stay finite
  double volume_ = 0;
  double covered_ = 0;
};

CoverQuality unsigned_quality(const Graph& graph, const Cover& cover) {
  Judge judge(graph, cover);
  CoverQuality result;
  for (const Community& members : cover) result.communities.push_back(judge.of_community(members));
  result.whole = judge.of_whole(result.communities);
  return result;
}

void set_directed_modularity(std::span<const Link> arcs, const Lists<std::uint32_t>& by_node,
                             CoverQuality& result) {
  const double heaviest = std::ranges::max(arcs, {}, &Link::weight).weight;
  std::vector<double> inside(result.communities.size());
  std::vector<double> outgoing(inside.size());
  std::vector<double> incoming(inside.size());
  double all = 0;
  for (const auto& [source, target, weight] : arcs) {
    const auto of_source = static_cast<double>(by_node[source].size());
    const auto of_target = static_cast<double>(by_node[target].size());
    all += weight / heaviest;
    for (const std::uint32_t community : by_node[target])
      incoming[community] += weight / heaviest / of_target;
    for (const std::uint32_t community : by_node[source]) {
      outgoing[community] += weight / heaviest / of_source;
      if (std::ranges::binary_search(by_node[target], community))
        inside[community] += weight / heaviest / (of_source * of_target);
    }
  }
  result.whole.modularity = 0;
  for (std::size_t at = 0; at < inside.size(); ++at) {
    result.communities[at].modularity = inside[at] / all - outgoing[at] / all * incoming[at] / all;
    result.whole.modularity += result.communities[at].modularity;
  }
}

// Of the sum of all weights' magnitudes.
double negative_share(const Graph& graph) {
  double heaviest = 0;
  for (const Link& link : graph.links()) heaviest = std::max(heaviest, std::abs(link.weight));
  double negative = 0;
  double all = 0;
  for (const Link& link : graph.links()) {
    negative += std::max(-link.weight, 0.0) / heaviest;
    all += std::abs(link.weight) / heaviest;
  }
  return negative / all;
}

}  // namespace

CoverQuality quality_of(const Data& data, const Cover& cover) {
  const Graph& graph = data.graph();
  CoverQuality result = quality(graph, cover);
  std::vector<Link> arcs;
  if (data.relations().directed) {
    for (const Relation& part : data.relations().parts)
      arcs.insert(arcs.end(), part.links.begin(), part.links.end());
  } else if (!data.sides().empty() && !graph.has_negative_weights()) {
    for (const Link& link : graph.links())
      arcs.push_back(data.sides()[link.source] == 0 ? link : Link{link.target, link.source, link.weight});
  }
  if (!arcs.empty())
    set_directed_modularity(
        arcs, communities_by_node(without_repeats(cover, graph.node_count()), graph.node_count()), result);
  return result;
}

CoverQuality quality(const Graph& graph, const Cover& cover) {
  const Cover tidy = without_repeats(cover, graph.node_count());
  if (!graph.has_negative_weights()) return unsigned_quality(graph, tidy);
  const Graph attracting = positive_links(graph);
  const Graph repelling = negative_links(graph);
  CoverQuality result = unsigned_quality(attracting, tidy);
  const CoverQuality repulsion = unsigned_quality(repelling, tidy);
  const double negative = negative_share(graph);
  const auto subtract = [&](Quality& own, const Quality& against) {
    own.modularity = (1 - negative) * own.modularity - negative * against.modularity;
  };
  subtract(result.whole, repulsion.whole);
  for (std::size_t at = 0; at < tidy.size(); ++at)
    subtract(result.communities[at], repulsion.communities[at]);
  return result;
}

}  // namespace mdmc
