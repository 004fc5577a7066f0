// Overlaps between neighbouring communities and in clustered networks, how many of them are reported, and
// outliers.
#include <gtest/gtest.h>

#include <algorithm>
#include <set>

#include "core/graph/structure.hpp"
#include "core/solvers/auto/cover/joint/pair_prior.hpp"
#include "generators/abcd.hpp"
#include "generators/lfr.hpp"
#include "generators/planted.hpp"
#include "mdmc/mdmc.hpp"
#include "tests/core/graphs.hpp"

namespace mdmc {
namespace {

using generators::generate_abcd;

std::size_t memberships_in(const Cover& cover) {
  std::size_t count = 0;
  for (const Community& members : cover) count += members.size();
  return count;
}

double f1_from_node(const std::vector<NodeId>& found, NodeId first, std::size_t nodes) {
  const auto right = std::ranges::count_if(found, [&](NodeId node) { return node >= first; });
  return 2.0 * static_cast<double>(right) / static_cast<double>(found.size() + nodes - first);
}

TEST(Abcd, HasTheRequestedOverlapNoiseAndOutliers) {
  const auto made = generate_abcd(
      {.nodes = 6000, .xi = 0.4, .eta = 1.5, .outliers = 100, .min_size = 100, .max_size = 150}, seed_for(1));
  EXPECT_NEAR(static_cast<double>(memberships_in(made.truth)) / 5900, 1.5, 0.01);
  for (const Community& members : made.truth) EXPECT_LT(members.back(), 5900U);
  // A few of the background's links fall inside communities.
  EXPECT_NEAR(generators::measure(made.graph, made.truth).mu, 0.39, 0.02);
}

TEST(Abcd, DegreesFollowMembershipsAsFarAsRhoSays) {
  for (const double rho : {0.0, 0.37, 0.6}) {
    const auto made = generate_abcd({.eta = 2, .dimensions = 2, .rho = rho}, seed_for(1));
    std::vector<double> memberships(made.graph.node_count());
    for (const Community& members : made.truth) {
      for (const NodeId node : members) ++memberships[node];
    }
    const auto count = static_cast<double>(memberships.size());
    double both = 0;
    double first = 0;
    double second = 0;
    for (NodeId node = 0; node < memberships.size(); ++node) {
      const double degree = static_cast<double>(made.graph.degree(node)) -
                            2 * static_cast<double>(made.graph.link_count()) / count;
      const double held = memberships[node] - static_cast<double>(memberships_in(made.truth)) / count;
      both += degree * held;
      first += degree * degree;
      second += held * held;
    }
    EXPECT_NEAR(both / std::sqrt(first * second), rho, 0.03);
  }
}

TEST(Overlaps, AreFoundInAGraphThatIsFirstJudgedByAPart) {
  const auto made = generate_abcd({.nodes = 20'000, .eta = 1.75}, seed_for(1));
  EXPECT_GT(overlapping_nmi(detect(made.graph, {.levels = false}).cover, made.truth).max, 0.8);
}

TEST(Overlaps, SplitsPartNeighbouringCommunitiesThatThePartitionFuses) {
  const auto made = generate_abcd({.xi = 0.1, .eta = 2}, seed_for(1));
  const Result result = detect(made.graph, {.levels = false});
  EXPECT_GT(overlapping_nmi(result.cover, made.truth).max, 0.9);
  EXPECT_NEAR(static_cast<double>(result.cover.size()), static_cast<double>(made.truth.size()), 4);
  EXPECT_LT(
      overlapping_nmi(detect(made.graph, {.merge_split = false, .levels = false}).cover, made.truth).max,
      0.8);
  EXPECT_LE(result.unassigned().size(), 30U);
}

// No node is in one clique alone, so the partition has few of them, and sweeps alone cannot find the others.
TEST(Overlaps, BirthsFindCliquesThatThePartitionLacks) {
  constexpr NodeId kNodes = 500;
  Random random(seed_for(1));
  Cover truth;
  std::set<std::pair<NodeId, NodeId>> pairs;
  for (int layer = 0; layer < 3; ++layer) {
    std::vector<NodeId> order = solvers::singletons(kNodes);
    random.shuffle(order);
    for (auto first = order.begin(); first != order.end(); first += 10) {
      Community& clique = truth.emplace_back(first, first + 10);
      std::ranges::sort(clique);
      for (const NodeId one : clique) {
        for (const NodeId other : clique) pairs.emplace(one, other);
      }
    }
  }
  const Graph graph = graph_of(kNodes, [&](NodeId a, NodeId b) { return pairs.contains({a, b}); });
  EXPECT_GT(overlapping_nmi(detect(graph, {.seed = seed_for(1), .levels = false}).cover, truth).max, 0.9);
}

// Each community is a ring, whose triangles no model of independent links predicts. Neighbouring rings touch
// at one place, and the first node of every other ring also lies on a distant one.
TEST(Overlaps, ThePairModelFindsFusedNodesAndNotThoseOnABorder) {
  constexpr NodeId kRings = 12;
  constexpr NodeId kSize = 24;
  std::set<std::pair<NodeId, NodeId>> pairs;
  const auto node_at = [&](NodeId ring, NodeId place) {
    place %= kSize;
    return ring % 2 == 1 && place == 0 ? (ring + 5) % kRings * kSize : ring % kRings * kSize + place;
  };
  for (NodeId ring = 0; ring < kRings; ++ring) {
    for (NodeId place = 0; place < kSize; ++place) {
      for (NodeId step = 1; step <= 6; ++step)
        pairs.insert(std::minmax(node_at(ring, place), node_at(ring, place + step)));
    }
    for (NodeId link = 0; link < 9; ++link)
      pairs.insert(std::minmax(node_at(ring, 8 + link / 3), node_at(ring + 1, 16 + link % 3)));
  }
  const Result result = detect(graph_of(kRings * kSize,
                                        [&](NodeId a, NodeId b) {
                                          return pairs.contains({a, b});
                                        }),
                               {.communities = kRings, .seed = seed_for(1)});
  ASSERT_EQ(result.overlap_model, OverlapModel::kPairs);
  for (NodeId node = 0; node < kRings * kSize; ++node)
    EXPECT_EQ(result.memberships[node].size() > 1, node % (2 * kSize) == 0) << node;
}

TEST(Overlaps, EachSettingKeepsTheMembershipsOfTheOneBefore) {
  const auto made = generate_abcd({.nodes = 1500, .xi = 0.5, .eta = 1.4}, seed_for(1));
  Result before;
  for (const Overlap overlap : {Overlap::kNone, Overlap::kFew, Overlap::kAuto, Overlap::kMany}) {
    const Result result = detect(made.graph, {.levels = false, .overlap = overlap});
    EXPECT_GT(memberships_in(result.cover), memberships_in(before.cover));
    if (overlap == Overlap::kNone) {
      EXPECT_EQ(memberships_in(result.cover), 1500U);
    } else {
      EXPECT_EQ(overlapping_nmi(result.main_cover(), before.main_cover()).max, 1);
    }
    for (NodeId node = 0; node < before.memberships.size(); ++node) {
      EXPECT_GE(result.memberships[node].size(), before.memberships[node].size());
      EXPECT_EQ(result.runner_up[node].probability, before.runner_up[node].probability);
      if (result.memberships[node].size() > 1) {
        EXPECT_EQ(result.runner_up[node].probability, result.memberships[node][1].probability);
      }
    }
    before = result;
  }
}

TEST(Overlaps, RunnersUpBelowOneHalfAreTrueAtTheReportedRate) {
  double count = 0;
  double surplus = 0;
  for (std::uint64_t graph = 1; graph <= 3; ++graph) {
    const auto made =
        generators::generate_planted({.nodes = 2000, .mu = 0.4, .overlap_fraction = 0.2}, seed_for(graph));
    const Result result = detect(made.graph, {.levels = false});
    const std::vector<Match> matches = match_communities(result.cover, made.truth);
    const Lists<std::uint32_t> truth = communities_by_node(made.truth, 2000);
    for (NodeId node = 0; node < 2000; ++node) {
      const auto [community, probability] = result.runner_up[node];
      if (probability < 0.1 || probability > 0.5) continue;
      ++count;
      surplus +=
          probability - static_cast<double>(std::ranges::count(truth[node], matches[community].community));
    }
  }
  ASSERT_GT(count, 150);
  EXPECT_NEAR(surplus / count, 0, 0.07);
}

// Its one link may belong to the background, and then it says nothing of the node's community.
TEST(Overlaps, ANodeWithOneLinkIsInItsNeighboursCommunityAtTheReportedRate) {
  const auto made = generators::generate_planted(
      {.nodes = 6000, .communities = 60, .mu = 0.3, .overlap_fraction = 0, .degree_spread = 20}, seed_for(1));
  const Result result = detect(made.graph, {.levels = false});
  ASSERT_EQ(result.overlap_model, OverlapModel::kSets);
  const std::vector<Match> matches = match_communities(result.cover, made.truth);
  const Lists<std::uint32_t> truth = communities_by_node(made.truth, 6000);
  double count = 0;
  double surplus = 0;
  for (NodeId node = 0; node < 6000; ++node) {
    if (made.graph.degree(node) != 1) continue;
    const auto [community, probability] = result.memberships[node].front();
    ++count;
    surplus += probability - static_cast<double>(truth[node].front() == matches[community].community);
  }
  ASSERT_GT(count, 150);
  EXPECT_NEAR(surplus / count, 0, 0.12);
}

// At low noise, outliers take half of the background, and so link to each other as a community would.
TEST(Outliers, AreLeftOutAndKeepAMainCommunity) {
  for (const double xi : {0.1, 0.3}) {
    const auto made = generate_abcd({.nodes = 3300, .xi = xi, .eta = 1.25, .outliers = 300}, seed_for(1));
    const Result result = detect(made.graph);
    EXPECT_GT(f1_from_node(result.unassigned(), 3000, 3300), 0.9);
    EXPECT_EQ(memberships_in(result.main_cover()), 3300U);
    for (const NodeId node : result.unassigned()) {
      EXPECT_GT(result.outlier_probability[node], 0.5);
      EXPECT_LT(result.memberships[node].front().probability, 0.5);
      for (const Level& level : result.levels) {
        for (const Community& members : level.cover) EXPECT_FALSE(std::ranges::binary_search(members, node));
      }
    }
    EXPECT_EQ(memberships_in(detect(made.graph, {.overlap = Overlap::kNone}).cover), 3300U);
  }
}

TEST(PairPrior, IsNotActiveForAFewRepeatedPairsAmongManyCommunities) {
  constexpr std::uint32_t kCommunities = 100'000;
  // Every node of the first `paired` communities is also in the next one.
  const auto active_with = [](std::uint32_t paired) {
    std::vector<solvers::NodeState> sets(std::size_t{4} * kCommunities);
    for (NodeId node = 0; node < sets.size(); ++node) {
      sets[node].set.add(node / 4);
      if (node / 4 < paired) sets[node].set.add(node / 4 + 1);
    }
    return solvers::PairPrior(sets, kCommunities).active();
  };
  EXPECT_FALSE(active_with(100));
  EXPECT_TRUE(active_with(10'000));
}

// They have a few links in each. With one or two, nothing tells them from outliers.
TEST(Outliers, MembersOfManyCommunitiesAreNone) {
  const auto made = generators::generate_lfr(
      {.nodes = 2000, .avg_degree = 30, .memberships = 6, .overlap_fraction = 0.3, .mu = 0.3}, seed_for(1));
  const Result result = detect(made.graph, {.levels = false});
  EXPECT_LE(result.unassigned().size(), 20U);
  EXPECT_GT(memberships_in(result.cover), 3500U);
}

TEST(Outliers, FewLinksAloneMakeNone) {
  const auto made = generators::generate_lfr({.mu = 0.2}, seed_for(1));
  std::vector<Link> links(made.graph.links().begin(), made.graph.links().end());
  Random random(seed_for(2));
  for (NodeId leaf = 1000; leaf < 1100; ++leaf) links.push_back({random.below(1000), leaf});
  for (NodeId outlier = 1100; outlier < 1200; ++outlier) {
    for (NodeId first = 0; first < 1000; first += 50) links.push_back({first + random.below(50), outlier});
  }
  const Graph graph(1200, std::move(links));
  const std::vector<NodeId> unassigned = detect(graph).unassigned();
  EXPECT_GT(f1_from_node(unassigned, 1100, 1200), 0.9);
  EXPECT_EQ(detect(graph, {.communities = 40}).cover.size(), 40U);
}

}  // namespace
}  // namespace mdmc
