#include "harness/api/folder/profiles.hpp"

#include <tbb/parallel_for.h>

#include <algorithm>
#include <cmath>
#include <tuple>

#include "core/metrics/conductance.hpp"
#include "core/support/sparse_sums.hpp"

namespace harness {
namespace {

using mdmc::CommunityId;
using mdmc::NodeId;

constexpr std::size_t kCentral = 5;
constexpr std::size_t kTies = 5;
constexpr std::size_t kBridges = 25;

template <class T, class Before>
void keep_first(std::vector<T>& items, std::size_t count, const Before& before) {
  const auto last = items.begin() + static_cast<std::ptrdiff_t>(std::min(count, items.size()));
  std::partial_sort(items.begin(), last, items.end(), before);
  items.erase(last, items.end());
}

void strongest(const mdmc::SparseSums<double>& sums, std::size_t count, std::vector<LinksTo>& ties) {
  ties.clear();
  for (const CommunityId community : sums.keys()) ties.push_back({community, sums[community]});
  keep_first(ties, count, [](const LinksTo& a, const LinksTo& b) {
    return std::tie(b.weight, a.community) < std::tie(a.weight, b.community);
  });
}

/// Weights are divided by the heaviest, so that their sums stay finite.
struct Scale {
  explicit Scale(const mdmc::Graph& graph) {
    for (const mdmc::Link& link : graph.links()) heaviest = std::max(heaviest, std::abs(link.weight));
    for (const mdmc::Link& link : graph.links()) {
      if (link.weight > 0) all = {all.inside + 2 * (link.weight / heaviest), 0, all.count + 2};
    }
  }

  double heaviest = 0;
  mdmc::LinkEnds all;
};

class Profiler {
 public:
  Profiler(const mdmc::Graph& graph, const Scale& scale, const mdmc::Cover& cover)
      : graph_(graph),
        scale_(scale),
        cover_(cover),
        home_(graph.node_count(), mdmc::kNoCommunity),
        held_(graph.node_count()) {}

  LevelProfile profile() && {
    find_centres_and_homes();
    find_ties_and_bridges();
    return std::move(made_);
  }

 private:
  // Returns the weight of the node's links to the nodes that are `inside`, the negative ones too.
  double add_links(NodeId node, const std::vector<std::uint8_t>& inside, mdmc::LinkEnds& ends) const {
    const std::span<const NodeId> neighbours = graph_.neighbours(node);
    double to_inside = 0;
    for (std::size_t at = 0; at < neighbours.size(); ++at) {
      const double weight = graph_.weight(node, at);
      const double scaled = std::max(weight, 0.0) / scale_.heaviest;
      const double is_inside = inside[neighbours[at]];
      to_inside += is_inside * weight;
      ends = {ends.inside + is_inside * scaled, ends.cut + (1 - is_inside) * scaled,
              ends.count + (weight > 0 ? 1 : 0)};
    }
    return to_inside;
  }

  void find_centres_and_homes() {
    std::vector<double> at_home(graph_.node_count(), -1);
    std::vector<std::uint8_t> inside(graph_.node_count());
    std::vector<std::pair<double, NodeId>> ranked;
    for (CommunityId community = 0; community < cover_.size(); ++community) {
      ranked.clear();
      mdmc::LinkEnds ends;
      for (const NodeId node : cover_[community]) inside[node] = 1;
      for (const NodeId node : cover_[community]) {
        const double weight = add_links(node, inside, ends);
        ranked.emplace_back(-weight, node);
        ++held_[node];
        if (weight > at_home[node]) std::tie(at_home[node], home_[node]) = std::pair(weight, community);
      }
      for (const NodeId node : cover_[community]) inside[node] = 0;
      keep_first(ranked, kCentral, std::less());
      made_.communities.push_back({mdmc::conductance_of(ends, scale_.all)});
      for (const auto& [weight, node] : ranked) made_.communities.back().central.push_back(node);
    }
  }

  void find_ties_and_bridges() {
    mdmc::SparseSums<double> of_community(cover_.size());
    mdmc::SparseSums<double> of_node(cover_.size());
    std::vector<LinksTo> ties;
    for (CommunityId community = 0; community < cover_.size(); ++community) {
      for (const NodeId node : cover_[community]) {
        if (home_[node] != community) continue;
        for (std::size_t at = 0; at < graph_.degree(node); ++at) {
          const CommunityId other = home_[graph_.neighbours(node)[at]];
          if (other == mdmc::kNoCommunity || graph_.weight(node, at) < 0) continue;
          of_node.add(other, graph_.weight(node, at));
          if (other != community) of_community.add(other, graph_.weight(node, at));
        }
        if (of_node.keys().size() > 1) {
          strongest(of_node, 2, ties);
          made_.bridges.push_back({node, held_[node] > 1, ties[0], ties[1]});
        }
        of_node.clear();
      }
      strongest(of_community, kTies, ties);
      made_.communities[community].ties = ties;
      of_community.clear();
    }
    keep_first(made_.bridges, kBridges, [](const Bridge& a, const Bridge& b) {
      return std::tie(b.overlaps, b.second.weight, a.node) < std::tie(a.overlaps, a.second.weight, b.node);
    });
  }

  const mdmc::Graph& graph_;
  const Scale& scale_;
  const mdmc::Cover& cover_;
  std::vector<CommunityId> home_;
  std::vector<std::uint32_t> held_;
  LevelProfile made_;
};

}  // namespace

std::vector<LevelProfile> profile_levels(const mdmc::Graph& graph, const mdmc::Result& result) {
  std::vector<LevelProfile> profiles(result.levels.size());
  const Scale scale(graph);
  tbb::parallel_for(std::size_t{0}, profiles.size(), [&](std::size_t level) {
    profiles[level] = Profiler(graph, scale, result.levels[level].cover).profile();
  });
  return profiles;
}

}  // namespace harness
