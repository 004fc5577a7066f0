// Every kind of data with every way of steering, and what `auto` guarantees on any graph.
#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>
#include <set>

#include "core/graph/structure.hpp"
#include "generators/abcd.hpp"
#include "generators/lfr.hpp"
#include "mdmc/mdmc.hpp"
#include "tests/core/graphs.hpp"

namespace mdmc {
namespace {

constexpr NodeId kGroups = 5;
constexpr NodeId kSize = 60;
constexpr NodeId kNodes = kGroups * kSize;

Cover groups_by(const auto& group_of) {
  Cover cover;
  for (NodeId node = 0; node < kNodes; ++node) {
    cover.resize(std::max<std::size_t>(cover.size(), group_of(node) + 1));
    cover[group_of(node)].push_back(node);
  }
  return cover;
}

Data with_parts(const Graph& graph, Relations relations, const auto& part_of) {
  for (const Link& link : graph.links()) relations.parts[part_of(link)].links.push_back(link);
  return Data(Graph(graph)).with(std::move(relations));
}

// With weights, signs or attributes, only those show the groups.
Data data_of(const std::string& kind) {
  Random random(seed_for(1));
  const auto together = [](NodeId a, NodeId b) { return a / kSize == b / kSize; };
  const auto planted = [&](NodeId a, NodeId b) { return random.uniform() < (together(a, b) ? 0.4 : 0.02); };
  if (kind == "weights")
    return graph_of(kNodes, [&](NodeId a, NodeId b) {
      return random.uniform() < 0.3 ? random.uniform() + (together(a, b) ? 2 : 1) : 0;
    });
  if (kind == "signs")
    return graph_of(kNodes, [&](NodeId a, NodeId b) {
      return random.uniform() < 0.2 ? (together(a, b) == (random.uniform() < 0.95) ? 1 : -1) : 0;
    });
  if (kind == "sides")
    return graph_of(kNodes, [&](NodeId a, NodeId b) { return a % 2 != b % 2 && planted(a, b); });
  if (kind == "attributes") {
    Attributes words{.columns = {{"words"}}, .features = std::vector<Feature>(kGroups * 20UL)};
    for (std::size_t at = 0; at < words.features.size(); ++at) words.features[at].name = std::to_string(at);
    for (NodeId node = 0; node < kNodes; ++node) {
      for (std::uint32_t word = 0; word < words.features.size(); ++word) {
        if (random.uniform() < (word / 20 == node / kSize ? 0.7 : 0.02))
          words.entries.push_back({node, word});
      }
    }
    return Data(graph_of(kNodes, [&](NodeId, NodeId) { return random.uniform() < 0.04; }))
        .with(std::move(words));
  }
  const Graph graph = graph_of(kNodes, planted);
  if (kind == "direction")
    return with_parts(graph, {.directed = true, .parts = {{}}}, [](const Link&) { return 0; });
  if (kind == "layers")
    return with_parts(graph, {.kind = Relations::Kind::kLayers, .parts = {{"a"}, {"b"}, {"c"}, {"d"}, {"e"}}},
                      [](const Link& link) { return link.source / kSize; });
  return Graph(graph);
}

class EachKind : public testing::TestWithParam<std::string> {};

TEST_P(EachKind, IsFoundHoweverItIsSteered) {
  const Data data = data_of(GetParam());
  const Cover truth = groups_by([](NodeId node) { return node / kSize; });
  const Result plain = fit(data, {});
  const std::vector<std::pair<std::string, Result>> results{
      {"none", plain},
      {"count", fit(data, {.communities = kGroups})},
      {"resolution", fit(data, {.resolution = 1})},
      {"max size", fit(data, {.max_size = kSize + 20})},
      {"min size", fit(data, {.min_size = 20})},
      {"fixed", fit(data.with(FixedGroups{{{0, 1, 2}, {kSize, kSize + 1}}}), {})},
      {"own start", fit(data.with(WarmStart{plain.cover}), {})},
      {"poor start", fit(data.with(WarmStart{groups_by([](NodeId node) { return node % 7; })}), {})},
      {"singletons", fit(data.with(WarmStart{groups_by([](NodeId node) { return node; })}), {})}};
  for (const auto& [way, result] : results) EXPECT_GT(overlapping_nmi(result.cover, truth).max, 0.9) << way;
}

INSTANTIATE_TEST_SUITE_P(Steering, EachKind,
                         testing::Values("plain", "weights", "signs", "direction", "layers", "sides",
                                         "attributes"));

bool is_connected(const Graph& graph, const Community& members) {
  std::set<NodeId> unreached(members.begin() + 1, members.end());
  std::vector<NodeId> queue{members.front()};
  for (std::size_t at = 0; at < queue.size(); ++at) {
    const NodeId node = queue[at];
    for (std::size_t link = 0; link < graph.degree(node); ++link) {
      const NodeId other = graph.neighbours(node)[link];
      if (graph.weight(node, link) > 0 && unreached.erase(other) > 0) queue.push_back(other);
    }
  }
  return unreached.empty();
}

void expect_connected_tree(const Graph& graph, const Result& result) {
  for (std::size_t at = 0; at < result.levels.size(); ++at) {
    const Level& level = result.levels[at];
    for (std::size_t community = 0; community < level.cover.size(); ++community) {
      EXPECT_TRUE(is_connected(graph, level.cover[community]));
      EXPECT_TRUE(at == 0 || std::ranges::includes(result.levels[at - 1].cover.at(level.parent[community]),
                                                   level.cover[community]));
    }
  }
}

std::vector<std::pair<std::string, Data>> graphs_of_all_kinds() {
  Random random(seed_for(3));
  std::vector<std::array<double, 2>> points(400);
  for (auto& point : points) point = {random.uniform(), random.uniform()};
  std::vector<std::pair<std::string, Data>> graphs{
      {"points", graph_of(400,
                          [&](NodeId a, NodeId b) {
                            return std::hypot(points[a][0] - points[b][0], points[a][1] - points[b][1]) <
                                   0.08;
                          })},
      {"hubs", graph_of(400,
                        [&](NodeId a, NodeId b) {
                          return random.uniform() < (a / 40 == b / 40 ? 0.9 : 0.02) / (1 + a % 40);
                        })},
      {"lattice",
       graph_of(400, [](NodeId a, NodeId b) { return (b == a + 1 && b % 20 != 0) || b == a + 20; })},
      {"overlaps", std::move(generators::generate_abcd(
                                 {.nodes = 800, .eta = 1.6, .outliers = 40, .max_size = 150}, seed_for(1))
                                 .graph)}};
  for (const std::string kind : {"weights", "signs", "direction", "layers", "sides"})
    graphs.emplace_back(kind, data_of(kind));
  return graphs;
}

TEST(Guarantees, CommunitiesAreConnectedAndLevelsNestAndAnAnswerStays) {
  for (const auto& [name, data] : graphs_of_all_kinds()) {
    for (const Options& options :
         std::vector<Options>{{}, {.overlap = Overlap::kMany}, {.resolution = 3}, {.max_size = 12}}) {
      SCOPED_TRACE(name + " " + std::to_string(options.resolution) + " " + std::to_string(options.max_size));
      const Result result = fit(data, options);
      expect_connected_tree(data.graph(), result);
      const Result again = fit(data.with(WarmStart{result.cover, {}, result.main_cover()}), options);
      EXPECT_GT(overlapping_nmi(again.cover, result.cover).max, 0.97);
    }
  }
}

TEST(Guarantees, CommunitiesStayConnectedUnderBothSizeLimits) {
  for (const auto& [name, data] : graphs_of_all_kinds()) {
    SCOPED_TRACE(name);
    expect_connected_tree(data.graph(), fit(data, {.min_size = 25, .max_size = 35}));
  }
}

TEST(LeastSize, ACommunityThatIsJustTooSmallTakesNodesAndDoesNotMerge) {
  Random random(seed_for(1));
  const Graph graph = graph_of(
      200, [&](NodeId a, NodeId b) { return random.uniform() < ((a < 97) == (b < 97) ? 0.2 : 0.03); });
  const Cover found = fit(Graph(graph), {.overlap = Overlap::kNone, .min_size = 100}).cover;
  ASSERT_EQ(found.size(), 2);
  EXPECT_TRUE(
      std::ranges::any_of(found, [](const Community& own) { return own.size() == 100 && own[96] == 96; }));
}

TEST(FixedNodes, OneThatLiesInAnotherCommunityDoesNotBringThatAlong) {
  const FixedGroups fixed{{{0, 1, 2, 3, 4, 5, 6, 7, kSize}}};
  const Cover found = fit(data_of("plain").with(fixed), {}).cover;
  EXPECT_GT(overlapping_nmi(found, groups_by([](NodeId node) { return node / kSize; })).max, 0.9);
}

TEST(FixedNodes, LeadTheSearchToCommunitiesThatTheLinksBarelyShow) {
  double gained = 0;
  for (std::uint64_t seed = 1; seed <= 4; ++seed) {
    const generators::Benchmark planted = generators::generate_lfr({.mu = 0.7}, seed_for(seed));
    FixedGroups fixed;
    for (const Community& members : planted.truth)
      fixed.groups.emplace_back(members.begin(), members.begin() + std::ssize(members) / 8);
    gained += overlapping_nmi(fit(Data(Graph(planted.graph)).with(fixed), {}).cover, planted.truth).max / 4;
  }
  EXPECT_GT(gained, 0.17);
}

// Communities of random number, sizes and densities, with each node in one or two of them.
TEST(RandomCovers, AreFoundWhereverAnOracleFindsThem) {
  int plain = 0;
  int found = 0;
  for (std::uint64_t seed = 1; seed <= 16; ++seed) {
    Random random(seed_for(seed));
    const std::uint32_t count = 2 + random.below(7);
    const NodeId nodes = count * (50 + random.below(40));
    const double overlapping = 0.3 * random.uniform();
    const double noise = (2 + 6 * random.uniform()) / nodes;
    std::vector<double> rates(count);
    for (double& rate : rates) rate = 0.4 + 0.8 * random.uniform();
    std::vector<std::uint32_t> sets(nodes);
    for (std::uint32_t& set : sets) {
      set = 1U << std::min(random.below(count), random.below(2 * count));
      if (random.uniform() < overlapping) set |= 1U << random.below(count);
    }
    const auto chance = [&](std::uint32_t shared) {
      double rate = noise;
      for (std::uint32_t k = 0; k < count; ++k) rate += (shared >> k & 1U) * rates[k];
      return 1 - std::exp(-rate);
    };
    const Graph graph =
        graph_of(nodes, [&](NodeId a, NodeId b) { return random.uniform() < chance(sets[a] & sets[b]); });
    // The oracle knows all other nodes' communities, and counts a node in those where it has half a member's
    // links.
    Cover truth(count);
    Cover oracle(count);
    for (std::uint32_t k = 0; k < count; ++k) {
      for (NodeId node = 0; node < nodes; ++node) {
        if ((sets[node] >> k & 1U) != 0) truth[k].push_back(node);
      }
      for (NodeId node = 0; node < nodes; ++node) {
        const auto links = std::ranges::count_if(graph.neighbours(node),
                                                 [&](NodeId other) { return (sets[other] >> k & 1U) != 0; });
        if (2 * static_cast<double>(links) > chance(1U << k) * static_cast<double>(truth[k].size()))
          oracle[k].push_back(node);
      }
    }
    const double reachable = overlapping_nmi(oracle, truth).max;
    plain += reachable > 0.9 ? 1 : 0;
    found += overlapping_nmi(detect(graph).cover, truth).max > std::max(reachable - 0.05, 0.9) ? 1 : 0;
  }
  EXPECT_GE(plain, 6);
  EXPECT_GE(found, 15);
}

}  // namespace
}  // namespace mdmc
