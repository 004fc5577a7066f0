// MDMC on sparse tables, against the plain dense version and the dense walk.
#include <gtest/gtest.h>

#include "core/solvers/sparse/entries.hpp"
#include "core/solvers/table.hpp"
#include "generators/lfr.hpp"
#include "mdmc/mdmc.hpp"
#include "tests/core/graphs.hpp"
#include "tests/core/threads.hpp"
#include "tests/plain/solvers.hpp"

namespace mdmc::solvers {
namespace {

TEST(SparseTables, EmMatchesThePlainVersionFromTheSameStart) {
  constexpr std::size_t kCount = 3;
  for (const bool weighted : {false, true}) {
    const Graph graph = small_graph(weighted);
    const Options options{.solver = Solver::kEm,
                          .communities = kCount,
                          .steps = 6,
                          .iterations = 200,
                          .tolerance = 0,
                          .alpha_update = AlphaUpdate::kExpected,
                          .trace = true,
                          .tables = Tables::kSparse};
    const Result result = detect(graph, options);
    // The start is the planted partition, under the numbers that the solver has given it.
    const auto component_of = [&](NodeId node) { return result.trace.front().main_component[node % kCount]; };
    plain::Table start(graph.node_count() * kCount, 1e-6);
    for (NodeId node = 0; node < graph.node_count(); ++node) start[node * kCount + component_of(node)] = 0.05;
    const plain::Outcome expected = plain::solve(graph, options, start);
    for (std::size_t at = 0; at < start.size(); ++at)
      ASSERT_NEAR(result.component_given_node[at], expected.community_given_node[at], 0.02);
    for (std::size_t k = 0; k < kCount; ++k)
      EXPECT_NEAR(result.trace.back().alpha[k] / expected.alpha.back()[k], 1, 0.1);
  }
}

TEST(SparseTables, TheWalkFollowsDirectionsAndJumpsFromDeadEnds) {
  const std::vector<Link> arcs{{0, 1, 3}, {0, 2, 1}, {1, 2, 1}, {2, 3, 1}};
  const Data data = Data(Graph(4, arcs)).with(Relations{.directed = true, .parts = {{"", arcs}}});
  const Options options{.communities = 1};
  const Hooks hooks;
  const std::vector<float> p{0.1F, 0.2F, 0.3F, 0.4F};
  const Entries before = Entries::filled(4, [&](std::size_t node, Entries& all) { all.push({0, p[node]}); });
  const Entries after = SparseWalk(Problem(data, options, hooks), std::vector<NodeId>{0, 1, 2, 3})
                            .step(before, std::vector<double>{1});
  const std::vector<double> expected{0.1, 0.1 + 0.075, 0.1 + 0.025 + 0.2, 0.1 + 0.3};
  for (NodeId node = 0; node < 4; ++node) EXPECT_NEAR(after[node][0].walked, expected[node], 1e-6);
}

TEST(SparseTables, ServeManyCommunitiesAlikeOnAnyThreads) {
  const auto made =
      generators::generate_lfr({.nodes = 10'000, .overlap_fraction = 0.1, .mu = 0.2}, seed_for(1));
  for (const Solver solver : {Solver::kEm, Solver::kCgs}) {
    const Options options{.solver = solver,
                          .communities = made.truth.size(),
                          .steps = 8,
                          .samples = 5,
                          .burn_in = 5,
                          .tables = Tables::kSparse};
    std::vector<Result> results;
    on_one_and_eight_threads([&] { results.push_back(detect(made.graph, options)); });
    EXPECT_EQ(results[0].component_given_node, results[1].component_given_node);
    EXPECT_EQ(results[0].link_community, results[1].link_community);
    EXPECT_GT(overlapping_nmi(results[0].cover, made.truth).max, 0.93);
  }
}

TEST(SparseTables, ScoreAsDenseOnesDoFromTheSameStart) {
  const auto made = generators::generate_lfr({.overlap_fraction = 0.2, .mu = 0.3}, seed_for(1));
  for (const Solver solver : {Solver::kEm, Solver::kCgs}) {
    const auto score = [&](Tables tables) {
      const Options options{.solver = solver,
                            .communities = made.truth.size(),
                            .steps = 10,
                            .samples = 30,
                            .burn_in = 10,
                            .tables = tables,
                            .auto_start = true};
      return overlapping_nmi(detect(made.graph, options).cover, made.truth).max;
    };
    EXPECT_NEAR(score(Tables::kSparse), score(Tables::kDense), 0.04);
  }
}

TEST(AutoStart, GivesEveryFormOfMdmcItsCommunitiesAtTheFirstStep) {
  const auto made = generators::generate_lfr({.mu = 0.2}, seed_for(1));
  for (const Solver solver : {Solver::kEm, Solver::kVb, Solver::kGs, Solver::kCgs}) {
    Options options{.solver = solver,
                    .communities = made.truth.size(),
                    .steps = 1,
                    .samples = 2,
                    .burn_in = 2,
                    .iterations = 2};
    EXPECT_LT(overlapping_nmi(detect(made.graph, options).cover, made.truth).max, 0.7);
    options.auto_start = true;
    EXPECT_GT(overlapping_nmi(detect(made.graph, options).cover, made.truth).max, 0.9);
  }
}

TEST(SparseTables, AreChosenOnlyBeyondThePapersSizes) {
  EXPECT_FALSE(uses_sparse_tables(5000, {.solver = Solver::kEm, .communities = 250}));
  EXPECT_FALSE(uses_sparse_tables(1'000'000, {.solver = Solver::kEm, .communities = 20}));
  EXPECT_FALSE(uses_sparse_tables(300'000, {.solver = Solver::kVb, .communities = 5000}));
  Options many{.solver = Solver::kCgs, .communities = 5000, .full_posterior = false};
  EXPECT_LT(memory_needed(300'000, 1'000'000, many), 1e9);
  many.tables = Tables::kDense;
  EXPECT_GT(memory_needed(300'000, 1'000'000, many), 1e10);
}

}  // namespace
}  // namespace mdmc::solvers
