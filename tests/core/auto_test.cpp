// What `auto` finds on graphs whose communities are known.
#include <gtest/gtest.h>
#include <tbb/global_control.h>
#include <tbb/task_arena.h>

#include <algorithm>
#include <array>

#include "core/graph/structure.hpp"
#include "generators/lfr.hpp"
#include "generators/planted.hpp"
#include "mdmc/mdmc.hpp"
#include "tests/core/graphs.hpp"

namespace mdmc {
namespace {

using generators::Benchmark;
using generators::generate_lfr;
using generators::generate_planted;

double score(const Benchmark& made, const Options& options = {}) {
  return overlapping_nmi(detect(made.graph, options).cover, made.truth).max;
}

TEST(Auto, FindsOverlapsAndHonoursK) {
  const Benchmark made = generate_lfr({.memberships = 3, .overlap_fraction = 0.2, .mu = 0.2}, seed_for(11));
  EXPECT_GT(score(made), 0.9);
  for (const std::size_t count : {2U, 45U})
    EXPECT_EQ(detect(made.graph, {.communities = count}).cover.size(), count);
  Options bkn{.solver = Solver::kBkn, .communities = made.truth.size()};
  const double before = score(made, bkn);
  bkn.refine = true;
  EXPECT_GT(score(made, bkn), before + 0.03);
}

TEST(Auto, KeepsItsAccuracyWhereLinksMix) {
  double regular = 0;
  double plain = 0;
  double blocks = 0;
  for (std::uint64_t graph = 1; graph <= 4; ++graph) {
    const Benchmark made = generate_lfr({.overlap_fraction = 0.2, .mu = 0.5}, seed_for(graph));
    regular += score(made) / 4;
    plain += score(made, {.regularity = false}) / 4;
    blocks += score(generate_planted({}, seed_for(graph))) / 4;
  }
  EXPECT_GT(regular, 0.82);
  EXPECT_GT(regular, plain + 0.02);
  EXPECT_GT(blocks, 0.9);
}

TEST(Auto, RecoversCommunitiesThatOverlapTooMuchForAPartition) {
  const Benchmark made = generate_lfr({.nodes = 3000, .overlap_fraction = 0.8, .mu = 0.2}, seed_for(1));
  EXPECT_GT(score(made), 0.97);
}

// In a small graph, many links between two communities belong to third ones, and hide the cut between them.
TEST(Auto, LeavesFewCommunitiesFusedInSmallGraphsWithHeavyOverlap) {
  int fused = 0;
  for (std::uint64_t graph = 1; graph <= 8; ++graph) {
    const Benchmark made = generate_lfr({.overlap_fraction = 0.9, .mu = 0.2}, seed_for(graph));
    fused += std::max(0, static_cast<int>(made.truth.size()) -
                             static_cast<int>(detect(made.graph, {.levels = false}).cover.size()));
  }
  EXPECT_LE(fused, 2);
}

// The sampler is then slow to explain the triangles, and leaves a fifth of them to the rivals. The pair model
// would score about 0.2.
TEST(Auto, SeldomGivesUpTheSetModelWhereEveryNodeOverlaps) {
  int given_up = 0;
  for (std::uint64_t graph = 1; graph <= 12; ++graph) {
    const Benchmark made = generate_lfr({.overlap_fraction = 1, .mu = 0.2}, seed_for(graph));
    given_up += score(made, {.levels = false}) < 0.7 ? 1 : 0;
  }
  EXPECT_LE(given_up, 2);
}

// Unequal densities make the nodes differ, which must not pass for a misfit of the joint model.
TEST(Auto, KeepsTheHeavyOverlapOfABlockModel) {
  double mean = 0;
  for (std::uint64_t graph = 1; graph <= 4; ++graph)
    mean += score(generate_planted({.avg_degree = 25, .overlap_fraction = 0.7, .memberships = 3},
                                   seed_for(graph))) /
            4;
  EXPECT_GT(mean, 0.65);
}

TEST(Auto, ReportsMembershipsThatAreTrueAtTheReportedRate) {
  double count = 0;
  double reported = 0;
  double correct = 0;
  for (std::uint64_t graph = 1; graph <= 6; ++graph) {
    const Benchmark made = generate_lfr({.nodes = 2000, .overlap_fraction = 0.2, .mu = 0.5}, seed_for(graph));
    const Result result = detect(made.graph, {.levels = false});
    const std::vector<Match> matches = match_communities(result.cover, made.truth);
    const Lists<std::uint32_t> truth = communities_by_node(made.truth, made.graph.node_count());
    for (NodeId node = 0; node < truth.size(); ++node) {
      for (const auto [community, probability] : result.memberships[node]) {
        if (probability > 0.9) continue;
        ++count;
        reported += probability;
        correct += static_cast<double>(
            std::count(truth[node].begin(), truth[node].end(), matches[community].community));
      }
    }
  }
  ASSERT_GT(count, 300);
  EXPECT_NEAR(correct / count, reported / count, 0.08);
}

TEST(Auto, ResolvesARingOfCliques) {
  const Graph ring =
      graph_of(150, [](NodeId a, NodeId b) { return a / 5 == b / 5 || a + 1 == b || b - a == 149; });
  const Cover cover = detect(ring, {.seed = seed_for(1)}).cover;
  EXPECT_EQ(cover.size(), 30U);
  for (const Community& members : cover) EXPECT_EQ(members.size(), 5U);
}

TEST(Auto, PutsTheNodeThatTwoCliquesShareInBoth) {
  for (const NodeId shared : {6U, 8U, 9U, 20U}) {
    const Graph graph =
        graph_of(2 * shared + 1, [&](NodeId a, NodeId b) { return b <= shared || a >= shared; });
    const Result result = detect(graph, {.seed = seed_for(1)});
    for (NodeId node = 0; node < graph.node_count(); ++node)
      EXPECT_EQ(result.memberships[node].size(), node == shared ? 2U : 1U)
          << node << " of " << graph.node_count();
  }
}

TEST(Auto, FindsNoStructureInRandomGraphs) {
  for (std::uint64_t graph = 1; graph <= 3; ++graph) {
    const Graph independent = generate_planted({.communities = 0}, seed_for(graph)).graph;
    // One community of all nodes is the configuration model.
    const Graph configured =
        generate_lfr({.min_size = 1000, .max_size = 1000, .mu = 0}, seed_for(graph)).graph;
    for (const Graph* random : {&independent, &configured}) {
      const Result result = detect(*random, {.seed = graph});
      EXPECT_FALSE(result.structure_found);
      EXPECT_EQ(result.cover.size(), 1U);
      EXPECT_EQ(result.levels.size(), 1U);
    }
  }
}

// Each community is linked to its two neighbours on a ring far more than to the rest.
TEST(Auto, TakesLinksToANeighbouringCommunityForNoMembership) {
  Random random(seed_for(1));
  const Graph graph = graph_of(1200, [&](NodeId a, NodeId b) {
    const NodeId gap = b / 40 - a / 40;
    return random.uniform() < (gap == 0 ? 0.4 : gap == 1 || gap == 29 ? 0.03 : 0.0005);
  });
  const Result result = detect(graph, {.levels = false});
  EXPECT_EQ(result.cover.size(), 30U);
  EXPECT_LT(quality(graph, result.cover).whole.overlap, 0.01);
}

// Overlapping parts of its two sides have more evidence than the sides.
TEST(Auto, KeepsTheSidesOfThePoliticalBlogsWhole) {
  const Graph graph = largest_component(read_graph(MDMC_SOURCE "/configs/datasets/polblogs.gml").graph);
  const Cover cover = detect(graph, {.seed = seed_for(1)}).cover;
  EXPECT_GT(cover.at(1).size(), 450U);
  EXPECT_LT(quality(graph, cover).whole.overlap, 0.02);
}

TEST(Auto, SaysWhichOverlapModelRanAndWhy) {
  const Graph lfr = generate_lfr({.overlap_fraction = 0.2}, seed_for(1)).graph;
  std::vector<Stage> stages;
  const Result independent = fit(lfr, {}, {.on_begin = [&](Stage stage) { stages.push_back(stage); }});
  EXPECT_EQ(stages, (std::vector{Stage::kPartition, Stage::kOverlaps, Stage::kLevels}));
  EXPECT_EQ(independent.overlap_model, OverlapModel::kSets);
  EXPECT_EQ(independent.misfit, Misfit::kNone);
  EXPECT_EQ(detect(lfr, {.node_stage = false}).overlap_model, OverlapModel::kNone);
  const Data grid =
      graph_of(900, [](NodeId a, NodeId b) { return b / 30 - a / 30 <= 1 && (b % 30 + 1 - a % 30) <= 2; });
  const Result lattice = fit(grid, {.levels = false});
  EXPECT_EQ(lattice.overlap_model, OverlapModel::kPairs);
  EXPECT_NE(lattice.misfit, Misfit::kNone);
}

TEST(Auto, IsolatedNodesAndSmallComponentsChangeNothingElse) {
  const Graph graph = generate_lfr({.nodes = 500, .overlap_fraction = 0.3, .mu = 0.3}, seed_for(1)).graph;
  std::vector<Link> links(graph.links().begin(), graph.links().end());
  for (NodeId first = 1000; first < 1900; first += 3)
    links.insert(links.end(), {{first, first + 1}, {first, first + 2}, {first + 1, first + 2}});
  const Result alone = detect(graph);
  Result padded = detect(Graph(60'000, links));
  ASSERT_EQ(padded.levels.size(), alone.levels.size());
  EXPECT_EQ(
      std::erase_if(padded.cover, [](const Community& c) { return c.front() >= 1000 && c.size() == 3; }),
      300U);
  EXPECT_EQ(padded.cover, alone.cover);
}

TEST(Auto, DoesNotSpendAGivenKOnSmallComponents) {
  Random random(seed_for(3));
  const Graph graph = graph_of(106, [&](NodeId a, NodeId b) {
    if (b >= 100) return a / 2 == b / 2;
    return random.uniform() < (a % 2 == b % 2 ? 0.4 : 0.02);
  });
  const Result result = detect(graph, {.communities = 2});
  ASSERT_EQ(result.cover.size(), 2U);
  for (NodeId node = 1; node < 100; ++node)
    EXPECT_NE(result.memberships[node].at(0).community, result.memberships[node - 1].at(0).community);
}

TEST(Auto, CountsTheWorkOfEveryStage) {
  const Graph graph = generate_lfr({.nodes = 500, .overlap_fraction = 0.5}, seed_for(1)).graph;
  const std::array<Options, 3> stages{{{.node_stage = false, .levels = false}, {.levels = false}, {}}};
  std::uint64_t before = 0;
  for (const Options& options : stages) {
    const std::uint64_t work = detect(graph, options).link_updates;
    EXPECT_GT(work, before);
    before = work;
  }
}

TEST(Auto, DoesNotDependOnTheThreads) {
  const tbb::global_control limit(tbb::global_control::max_allowed_parallelism, 8);
  // The first is large enough for every parallel path, and the second has restarts and rivals.
  for (const Graph& graph :
       {generate_lfr({.nodes = 34'000, .avg_degree = 8, .overlap_fraction = 0.1}, 1).graph,
        generate_lfr({.overlap_fraction = 0.6, .mu = 0.2}, 1).graph}) {
    const auto on = [&](int threads) {
      Result result = tbb::task_arena(threads).execute([&] { return detect(graph); });
      std::pair<std::vector<Cover>, std::vector<double>> found;
      for (Level& level : result.levels) found.first.push_back(std::move(level.cover));
      for (const auto& held : result.memberships) {
        for (const Membership& membership : held) found.second.push_back(membership.probability);
      }
      return found;
    };
    const auto on_one = on(1);
    EXPECT_TRUE(on_one == on(2));
    EXPECT_TRUE(on_one == on(8));
  }
}

}  // namespace
}  // namespace mdmc
