// The levels of `auto`.
#include <gtest/gtest.h>
#include <tbb/global_control.h>
#include <tbb/task_arena.h>

#include <algorithm>
#include <array>
#include <cmath>

#include <set>

#include "core/solvers/auto/levels/medians.hpp"
#include "core/solvers/auto/levels/moves.hpp"
#include "core/solvers/auto/levels/resolution.hpp"
#include "generators/nested.hpp"
#include "mdmc/mdmc.hpp"
#include "tests/core/graphs.hpp"

namespace mdmc {
namespace {

double best_level(const Result& result, const Cover& truth) {
  double best = 0;
  for (const Level& level : result.levels) best = std::max(best, overlapping_nmi(level.cover, truth).max);
  return best;
}

TEST(Levels, HoldBothPlantedLevelsOfTheNestedBenchmark) {
  for (const double triangles : {0.0, 0.2}) {
    const auto made = generators::generate_nested({.triangles = triangles}, seed_for(1));
    const Result result = detect(made.graph);
    EXPECT_GT(overlapping_nmi(result.cover, made.truth).max, 0.95);
    EXPECT_GT(best_level(result, made.groups), 0.95);
  }
}

TEST(Levels, AreOrderedHaveParentsAndCanBeAskedFor) {
  const Graph graph =
      generators::generate_nested({.nodes = 800, .groups = 4, .children = 4}, seed_for(1)).graph;
  const Result result = detect(graph);
  ASSERT_GE(result.levels.size(), 3U);
  ASSERT_LE(result.levels.size(), kMostLevels);
  EXPECT_EQ(result.cover, result.levels.at(result.level - 1).cover);
  EXPECT_EQ(result.levels.front().parent, std::vector(result.levels.front().cover.size(), kNoCommunity));
  for (std::size_t at = 1; at < result.levels.size(); ++at) {
    const Level& level = result.levels[at];
    const Cover& coarser = result.levels[at - 1].cover;
    EXPECT_GT(level.cover.size(), coarser.size());
    for (std::size_t community = 0; community < level.cover.size(); ++community) {
      const auto shared = [&](const Community& other) {
        return std::count_if(other.begin(), other.end(), [&](NodeId node) {
          return std::binary_search(level.cover[community].begin(), level.cover[community].end(), node);
        });
      };
      for (const Community& other : coarser)
        EXPECT_LE(shared(other), shared(coarser.at(level.parent[community])));
    }
    const Result asked = detect(graph, {.level = at + 1});
    EXPECT_EQ(asked.cover, level.cover);
    EXPECT_EQ(asked.evidence, level.evidence);
  }
  EXPECT_EQ(detect(graph, {.level = kMostLevels}).level, result.levels.size());
  EXPECT_THROW(detect(graph, {.level = kMostLevels + 1}), InputError);
}

// Six cubes of points. Near points of a cube are linked, and a few others at random.
TEST(Levels, TheDefaultIsNotThePatchesOfAGeometricGraph) {
  Random random(seed_for(1));
  std::vector<std::array<double, 3>> points;
  Cover truth(6);
  for (NodeId node = 0; node < 900; ++node) {
    points.push_back({random.uniform(), random.uniform(), random.uniform()});
    truth[node % 6].push_back(node);
  }
  const Graph graph = graph_of(900, [&](NodeId a, NodeId b) {
    const auto gap = [&](std::size_t axis) { return points[a][axis] - points[b][axis]; };
    return (a % 6 == b % 6 && std::hypot(gap(0), gap(1), gap(2)) < 0.33) || random.uniform() < 0.001;
  });
  EXPECT_LT(overlapping_nmi(detect(graph, {.levels = false}).cover, truth).max, 0.5);
  EXPECT_GT(overlapping_nmi(detect(graph).cover, truth).max, 0.75);
}

TEST(Levels, NoMergeOfCoarsenedGroupsPaysAndNoLinkIsLost) {
  Random random(seed_for(1));
  const solvers::Network network(small_graph(true), random);
  const solvers::Grouping grouping(network);
  solvers::GroupGraph graph = grouping.within(solvers::Labels(network.size()));
  const std::vector<float> mass = graph.mass;
  const double scaled_resolution = 2 / network.volume;
  const solvers::Labels labels = solvers::coarsen(graph, scaled_resolution);
  ASSERT_GT(graph.size(), 2U);
  ASSERT_LT(graph.size(), 30U);
  for (NodeId group = 0; group < graph.size(); ++group) {
    std::vector<double> links(graph.size());
    double own_mass = 0;
    for (NodeId node = 0; node < network.size(); ++node) {
      if (labels[node] != group) continue;
      own_mass += mass[node];
      for (const auto [other, weight] : network.neighbours[node]) links[labels[other]] += weight;
    }
    EXPECT_NEAR(graph.mass[group], own_mass, 1e-3);
    for (const auto [other, weight] : graph.neighbours[group]) {
      EXPECT_NEAR(weight, links[other], 1e-3);
      EXPECT_LE(weight, scaled_resolution * own_mass * graph.mass[other] + 1e-3);
    }
  }
}

TEST(Levels, NodesThatMoveTogetherFindPlantedGroups) {
  Random random(seed_for(1));
  const solvers::Network network(
      graph_of(2000,
               [&](NodeId a, NodeId b) { return random.uniform() < (a % 10 == b % 10 ? 0.15 : 0.002); }),
      random);
  solvers::Labels labels;
  for (const NodeId node : network.original)
    labels.push_back(random.below(2) == 0 ? node % 10 : random.below(10));
  solvers::move_nodes(network, network.degree, 1 / network.volume, labels);
  std::set<std::pair<std::uint32_t, NodeId>> matches;
  for (NodeId node = 0; node < network.size(); ++node)
    matches.emplace(labels[node], network.original[node] % 10);
  EXPECT_EQ(solvers::count_of(labels), 10U);
  EXPECT_EQ(matches.size(), 10U);
}

// A leaf gains 1 − 0.3 m from joining a group of mass m, so a hub takes three of its leaves.
TEST(Levels, VerticesThatChooseAtOnceDoNotCrowdOneGroup) {
  constexpr NodeId kStar = 11;
  constexpr NodeId kStars = 6000;
  const Lists<solvers::Neighbour> stars(std::size_t{kStars} * kStar, [](const auto& add) {
    for (NodeId leaf = 0; leaf < kStars * kStar; ++leaf) {
      const NodeId hub = leaf / kStar * kStar + kStar - 1;
      if (leaf == hub) continue;
      add(leaf, {hub, 1});
      add(hub, {leaf, 1});
    }
  });
  solvers::Labels labels = solvers::singletons(stars.size());
  solvers::move_vertices(stars, std::vector<float>(stars.size(), 1), 0.3, labels);
  EXPECT_EQ(solvers::count_of(labels), kStars * (kStar - 3));
}

TEST(Levels, ALargeGraphCoarsensToItsPlantedGroupsOnAnyThreads) {
  const tbb::global_control limit(tbb::global_control::max_allowed_parallelism, 8);
  Random random(seed_for(1));
  const solvers::Network network(
      graph_of(3000, [&](NodeId a, NodeId b) { return random.uniform() < (a % 30 == b % 30 ? 0.7 : 0.01); }),
      random);
  const auto on = [&](int threads) {
    solvers::GroupGraph graph = solvers::Grouping(network).within(solvers::Labels(network.size()));
    solvers::Labels first_moves = solvers::singletons(graph.size());
    return tbb::task_arena(threads).execute([&] {
      solvers::move_vertices(graph.neighbours, graph.mass, 30 / network.volume, first_moves);
      return std::pair(first_moves, solvers::coarsen(graph, 2 / network.volume));
    });
  };
  const auto on_one = on(1);
  EXPECT_TRUE(on_one == on(2));
  EXPECT_TRUE(on_one == on(8));
  std::set<std::pair<std::uint32_t, NodeId>> matches;
  for (NodeId node = 0; node < network.size(); ++node)
    matches.emplace(on_one.second[node], network.original[node] % 30);
  EXPECT_EQ(solvers::count_of(on_one.second), 30U);
  EXPECT_EQ(matches.size(), 30U);
}

TEST(Levels, MediansFavourPlateausAndKeepWhatIsRequired) {
  using Indices = std::vector<std::size_t>;
  const std::vector<double> points{0, 1, 1, 1, 2, 5, 6, 7};
  EXPECT_EQ(solvers::medians(points, 2, {}), (Indices{3, 6}));
  EXPECT_EQ(solvers::medians(points, 2, {7, 7}), (Indices{3, 7}));
  EXPECT_EQ(solvers::medians({1, 1, 2}, 5, {}), (Indices{1, 2}));
}

}  // namespace
}  // namespace mdmc
