// `auto`: what it finds, and its objectives.
#include <gtest/gtest.h>
#include <tbb/global_control.h>
#include <tbb/task_arena.h>

#include <cmath>
#include <numeric>

#include "core/solvers/auto/cover_evidence.hpp"
#include "core/solvers/auto/partition.hpp"
#include "generators/lfr.hpp"
#include "generators/planted.hpp"
#include "mdmc/mdmc.hpp"
#include "tests/core/graphs.hpp"

namespace mdmc {
namespace {

TEST(Auto, FindsOverlapsAndHonoursK) {
  const auto made = generators::generate_lfr({.memberships = 3, .overlap_fraction = 0.2, .mu = 0.2}, 11);
  const Result result = detect(made.graph);
  EXPECT_GT(overlapping_nmi(result.cover, made.truth).max, 0.9);
  EXPECT_EQ(result.cover.size(), made.truth.size());
  for (const std::size_t count : {2U, 45U})
    EXPECT_EQ(detect(made.graph, {.communities = count}).cover.size(), count);
  Options bkn{.solver = Solver::kBkn, .communities = made.truth.size()};
  const double before = overlapping_nmi(detect(made.graph, bkn).cover, made.truth).max;
  bkn.refine = true;
  EXPECT_GT(overlapping_nmi(detect(made.graph, bkn).cover, made.truth).max, before + 0.03);
}

TEST(Auto, ResolvesARingOfCliques) {
  const Graph ring =
      graph_of(150, [](NodeId a, NodeId b) { return a / 5 == b / 5 || a + 1 == b || b - a == 149; });
  const Cover cover = detect(ring).cover;
  EXPECT_EQ(cover.size(), 30U);
  for (const Community& members : cover) EXPECT_EQ(members.size(), 5U);
}

TEST(Auto, FindsNoStructureInRandomGraphs) {
  for (std::uint64_t seed = 1; seed <= 3; ++seed) {
    const Graph independent = generators::generate_planted({.communities = 0}, seed).graph;
    // One community of all nodes is the configuration model.
    const Graph configured =
        generators::generate_lfr({.min_size = 1000, .max_size = 1000, .mu = 0}, seed).graph;
    for (const Graph* graph : {&independent, &configured}) {
      const Result result = detect(*graph, {.seed = seed});
      EXPECT_FALSE(result.structure_found);
      EXPECT_EQ(result.cover.size(), 1U);
    }
  }
}

TEST(Auto, TrackedObjectiveMatchesARecomputation) {
  Random random(1);
  const solvers::Network network(small_graph(true), random);
  std::vector<std::uint32_t> labels(network.size());
  for (std::uint32_t& label : labels) label = random.below(8);
  solvers::Partition partition(network, labels);
  EXPECT_GT(partition.sweep(1, false, random), 0.2);
  partition.tidy();
  EXPECT_NEAR(partition.evidence(), solvers::Partition(network, partition.labels()).evidence(), 1e-3);
}

TEST(Auto, RecoversCommunitiesThatOverlapTooMuchForAPartition) {
  const auto made = generators::generate_planted({.nodes = 300,
                                                  .communities = 8,
                                                  .avg_degree = 40,
                                                  .mu = 0.1,
                                                  .overlap_fraction = 0.5,
                                                  .memberships = 3},
                                                 1);
  const Cover cover = detect(made.graph).cover;
  EXPECT_EQ(cover.size(), 8U);
  EXPECT_GT(overlapping_nmi(cover, made.truth).max, 0.85);
  EXPECT_LT(overlapping_nmi(detect(made.graph, {.rival_start = false}).cover, made.truth).max, 0.85);
}

// Overlapping parts of its two sides have more evidence than the sides.
TEST(Auto, KeepsTheSidesOfThePoliticalBlogsWhole) {
  const Graph graph = largest_component(read_graph(MDMC_SOURCE "/configs/datasets/polblogs.gml").graph);
  const Cover cover = detect(graph).cover;
  EXPECT_GT(cover.at(1).size(), 450U);
}

TEST(Auto, DoesNotSpendAGivenKOnSmallComponents) {
  Random random(3);
  const Graph graph = graph_of(106, [&](NodeId a, NodeId b) {
    if (b >= 100) return a / 2 == b / 2;
    return random.uniform() < (a % 2 == b % 2 ? 0.4 : 0.02);
  });
  const Result result = detect(graph, {.communities = 2});
  ASSERT_EQ(result.cover.size(), 2U);
  for (NodeId node = 1; node < 100; ++node)
    EXPECT_NE(result.memberships[node].at(0).community, result.memberships[node - 1].at(0).community);
}

// The rounding of tracked sums can leave a lone node slightly fewer than no links.
TEST(Auto, EvidenceStaysFiniteAsCommunitiesShrink) {
  Random random(1);
  const solvers::Network network(generators::generate_planted({.overlap_fraction = 0.4}, 1).graph, random);
  EXPECT_EQ(solvers::simple_graph_term(network, -1e-20, 0), 0);
  solvers::Labels labels(network.size());
  std::iota(labels.begin(), labels.end(), 0U);
  solvers::Partition partition(network, labels);
  for (int sweep = 0; sweep < 10; ++sweep) {
    partition.sweep(1, false, random);
    partition.tidy();
    EXPECT_TRUE(std::isfinite(partition.evidence()));
  }
}

template <class Label>
double cover_evidence_of(const Graph& graph, const Label& label_of) {
  Random random(1);
  const solvers::Network network(graph, random);
  solvers::Labels labels;
  for (const NodeId node : network.original) labels.push_back(label_of(node));
  const Hooks hooks;
  solvers::SetChain chain(network, labels, false, hooks);
  return solvers::cover_evidence(chain);
}

TEST(Auto, CoverEvidencePrefersTheTruthAndAgreesWithThePartitions) {
  const Graph graph = small_graph(false);
  const double truth = cover_evidence_of(graph, [](NodeId node) { return node % 3; });
  EXPECT_GT(truth, cover_evidence_of(graph, [](NodeId node) { return node % 3 / 2; }) + 20);
  EXPECT_GT(truth, cover_evidence_of(graph, [](NodeId node) { return node % 6; }) + 20);
  EXPECT_NEAR(truth, detect(graph).evidence.value_or(0), 0.15 * truth);
}

TEST(Auto, CountsTrianglesThatItsModelDoesNotPredict) {
  const auto excess = [](const Graph& graph) {
    Random random(1);
    const solvers::Network network(graph, random);
    const Hooks hooks;
    return solvers::triangle_excess(
        graph, solvers::SetChain(network, solvers::Labels(network.size()), false, hooks), random);
  };
  Random random(4);
  EXPECT_NEAR(excess(graph_of(200, [&](NodeId, NodeId) { return random.uniform() < 0.1; })), 1, 0.1);
  // In a ring with 10 neighbours each, 2/3 of the paths close, and 9 × 9 / 2000 of a random graph's.
  EXPECT_NEAR(excess(graph_of(200, [](NodeId a, NodeId b) { return b - a <= 5 || b - a >= 195; })),
              2 / 3.0 / (81 / 2000.0), 1.5);
}

TEST(Auto, DoesNotDependOnTheThreads) {
  const Graph graph =
      generators::generate_lfr({.nodes = 34'000, .avg_degree = 8, .overlap_fraction = 0.1}, 1).graph;
  const tbb::global_control limit(tbb::global_control::max_allowed_parallelism, 3);
  const auto on = [&](int threads) {
    return tbb::task_arena(threads).execute([&] { return detect(graph).cover; });
  };
  EXPECT_TRUE(on(1) == on(3));
}

}  // namespace
}  // namespace mdmc
