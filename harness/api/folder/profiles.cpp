#include "harness/api/folder/profiles.hpp"

#include <tbb/parallel_for.h>

#include <algorithm>
#include <tuple>

#include "core/support/sparse_sums.hpp"
#include "mdmc/metrics.hpp"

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

class Profiler {
 public:
  Profiler(const mdmc::Graph& graph, const mdmc::Cover& cover)
      : graph_(graph),
        cover_(cover),
        home_(graph.node_count(), mdmc::kNoCommunity),
        held_(graph.node_count()) {}

  LevelProfile profile() && {
    for (const mdmc::Quality& own : mdmc::quality(graph_, cover_).communities)
      made_.communities.push_back({own.conductance});
    find_centres_and_homes();
    find_ties_and_bridges();
    return std::move(made_);
  }

 private:
  void find_centres_and_homes() {
    std::vector<double> at_home(graph_.node_count(), -1);
    std::vector<bool> inside(graph_.node_count());
    std::vector<std::pair<double, NodeId>> ranked;
    for (CommunityId community = 0; community < cover_.size(); ++community) {
      ranked.clear();
      for (const NodeId node : cover_[community]) inside[node] = true;
      for (const NodeId node : cover_[community]) {
        double weight = 0;
        for (std::size_t at = 0; at < graph_.degree(node); ++at)
          weight += inside[graph_.neighbours(node)[at]] ? graph_.weight(node, at) : 0;
        ranked.emplace_back(-weight, node);
        ++held_[node];
        if (weight > at_home[node]) std::tie(at_home[node], home_[node]) = std::pair(weight, community);
      }
      for (const NodeId node : cover_[community]) inside[node] = false;
      keep_first(ranked, kCentral, std::less());
      for (const auto& [weight, node] : ranked) made_.communities[community].central.push_back(node);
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
        strongest(of_node, 2, ties);
        if (ties.size() == 2) made_.bridges.push_back({node, held_[node] > 1, ties[0], ties[1]});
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
  const mdmc::Cover& cover_;
  std::vector<CommunityId> home_;
  std::vector<std::uint32_t> held_;
  LevelProfile made_;
};

}  // namespace

std::vector<LevelProfile> profile_levels(const mdmc::Graph& graph, const mdmc::Result& result) {
  std::vector<LevelProfile> profiles(result.levels.size());
  tbb::parallel_for(std::size_t{0}, profiles.size(), [&](std::size_t level) {
    profiles[level] = Profiler(graph, result.levels[level].cover).profile();
  });
  return profiles;
}

}  // namespace harness
