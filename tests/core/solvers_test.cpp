// Every solver on odd graphs, and the deterministic ones against their plain versions.
#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>
#include <numeric>
#include <set>

#include "core/kernels/responsibilities.hpp"
#include "core/solvers/table.hpp"
#include "mdmc/io.hpp"
#include "mdmc/mdmc.hpp"
#include "tests/core/each_target.hpp"
#include "tests/core/graphs.hpp"
#include "tests/plain/solvers.hpp"

namespace mdmc {
namespace {

void expect_valid(const Graph& graph, const Result& result) {
  EXPECT_EQ(std::set(result.cover.begin(), result.cover.end()).size(), result.cover.size());
  Cover rebuilt(result.cover.size());
  ASSERT_EQ(result.memberships.size(), graph.node_count());
  for (NodeId node = 0; node < graph.node_count(); ++node) {
    EXPECT_TRUE(graph.degree(node) > 0 || result.memberships[node].empty());
    for (const Membership& membership : result.memberships[node]) {
      EXPECT_TRUE(membership.probability > 0 && membership.probability <= 1) << membership.probability;
      rebuilt.at(membership.community).push_back(node);
    }
  }
  EXPECT_EQ(rebuilt, result.cover);
  for (const Community& members : result.cover) EXPECT_FALSE(members.empty());
  for (const float share : result.component_given_node) EXPECT_TRUE(std::isfinite(share));
  EXPECT_TRUE(std::isfinite(result.evidence.value_or(0)));
  EXPECT_EQ(result.link_community.size(), graph.link_count());
}

TEST(Solvers, GiveValidResultsOnOddGraphs) {
  const std::vector<Graph> graphs{Graph(3, {}),
                                  Graph(4, {{0, 1}, {1, 2}, {0, 2}}),
                                  Graph(3, {{0, 1, 1e-200}, {1, 2, 1e200}}),
                                  graph_of(30, [](NodeId a, NodeId) { return a == 0; }),
                                  graph_of(12, [](NodeId, NodeId) { return 1; }),
                                  graph_of(20, [](NodeId a, NodeId b) { return a % 2 != b % 2; }),
                                  graph_of(16, [](NodeId a, NodeId b) { return a / 5 == b / 5; }),
                                  graph_of(40, [](NodeId a, NodeId b) { return a + 1 == b; })};
  for (const auto& row : solvers::solver_table()) {
    for (const Graph& graph : graphs) {
      for (const std::size_t count : {1U, 3U, 40U}) {
        SCOPED_TRACE(std::string(row.name) + " on " + std::to_string(graph.node_count()));
        const bool choose = !row.needs_count && count == 40;
        for (const Tables tables : {Tables::kDense, Tables::kSparse}) {
          if (tables == Tables::kSparse && row.solve_sparse == nullptr) continue;
          const Result result = detect(graph, {.solver = row.solver,
                                               .communities = choose ? 0 : count,
                                               .samples = 10,
                                               .burn_in = 10,
                                               .refine = count == 3,
                                               .tables = tables});
          expect_valid(graph, result);
          EXPECT_EQ(result.cover.empty(), graph.link_count() == 0);
        }
      }
    }
  }
}

TEST(Solvers, AreFoundByName) {
  EXPECT_EQ(solver_named("cgs"), Solver::kCgs);
  for (const auto& row : solvers::solver_table())
    EXPECT_EQ(solvers::solver_row(solver_named(row.name)).name, row.name);
  EXPECT_THROW(solver_named("louvain"), InputError);
  EXPECT_GT((solvers::SolverRow{"a", nullptr}).solver, Solver::kBkn);
  EXPECT_NE((solvers::SolverRow{"ab", nullptr}).solver, (solvers::SolverRow{"ba", nullptr}).solver);
}

TEST(Solvers, FollowWeightsWhateverTheirScale) {
  Cover truth(3);
  for (NodeId node = 0; node < 30; ++node) truth[node % 3].push_back(node);
  const auto complete = [](double scale) {
    return graph_of(30, [=](NodeId a, NodeId b) { return scale * (a % 3 == b % 3 ? 20 : 1); });
  };
  for (const auto& row : solvers::solver_table()) {
    const Options options{.solver = row.solver, .communities = row.needs_count ? 3U : 0U};
    const Result result = detect(complete(1), options);
    EXPECT_EQ(result.cover, truth) << row.name;
    EXPECT_EQ(detect(complete(3.7e-5), options).component_given_node, result.component_given_node)
        << row.name;
    EXPECT_EQ(detect(complete(1e9), options).cover, result.cover) << row.name;
  }
}

TEST(Solvers, MatchThePlainVersionsWhichRaiseTheirObjectives) {
  for (const Solver solver : {Solver::kEm, Solver::kVb, Solver::kBkn, Solver::kCvb}) {
    for (const std::size_t count : {3U, 17U, 33U, 49U, 70U}) {
      const Graph graph = small_graph(count == 17);
      const Options options{.solver = solver,
                            .communities = count,
                            .steps = 3,
                            .iterations = 6,
                            .tolerance = 0,
                            .prior_offset = count == 33 ? 1.0 : 0.0,
                            .alpha_update = count == 3 ? AlphaUpdate::kAssigned : AlphaUpdate::kExpected,
                            .alpha_max = count == 49 ? 0.11 : 0,
                            .trace = true};
      SCOPED_TRACE(std::string(solvers::solver_row(solver).name) + " K " + std::to_string(count));
      const plain::Outcome expected = plain::solve(graph, options, plain::library_start(graph, options));
      for (const auto& objectives : solver == Solver::kCvb || (solver == Solver::kVb && graph.weighted())
                                        ? decltype(expected.objectives)()
                                        : expected.objectives) {
        EXPECT_TRUE(std::is_sorted(objectives.begin(), objectives.end()) &&
                    objectives.front() < objectives.back());
      }
      for_each_target([&] {
        const Result result = detect(graph, options);
        for (std::size_t at = 0; at < expected.community_given_node.size(); ++at)
          ASSERT_NEAR(result.component_given_node[at], expected.community_given_node[at], 1e-3);
        for (std::size_t k = 0; solver != Solver::kBkn && k < count; ++k)
          ASSERT_NEAR(result.trace.back().alpha[k] / expected.alpha.back()[k], 1, 1e-2);
      });
    }
  }
}

TEST(Solvers, TheReadingsOfThePaperKeepTenOfFootballsCommunitiesAsItsTableDoes) {
  const Graph graph = read_graph(MDMC_SOURCE "/configs/datasets/football.gml").graph;
  std::size_t tens = 0;
  for (std::uint64_t trial = 0; trial < 5; ++trial) {
    const Result result = detect(graph, {.solver = Solver::kCgs,
                                         .communities = 12,
                                         .seed = seed_for(trial),
                                         .samples = 300,
                                         .prior_offset = 1,
                                         .alpha_update = AlphaUpdate::kTruncated,
                                         .both_ways = true});
    EXPECT_EQ(result.link_community.size(), graph.link_count());
    tens += result.k_fin() == 10 ? 1 : 0;
  }
  EXPECT_GE(tens, 3U);
}

TEST(Solvers, SkippingZerosInLongRowsChangesNoCount) {
  const kernels::Links links = kernels::links_by_source(small_graph(true));
  for (const std::size_t count : {100U, 1100U}) {
    Random random(6);
    kernels::Table factors(60, count);
    for (std::size_t node = 0; node < 60; ++node) {
      for (const std::size_t k : {count - 1, node % 3 * 40, std::size_t{random.below(count)}})
        factors[node][k] = static_cast<float>(0.1 + random.uniform());
    }
    std::vector<double> expected(60 * count);
    for (std::size_t d = 0; d < links.size(); ++d) {
      const float* const source = factors[links.source[d]];
      const float* const target = factors[links.target[d]];
      const double share = links.weight[d] / std::inner_product(source, source + count, target, 0.0);
      for (std::size_t k = 0; k < count; ++k) {
        for (const NodeId end : {links.source[d], links.target[d]})
          expected[end * count + k] += share * source[k] * target[k];
      }
    }
    for_each_target([&] {
      kernels::Table counts(60, count);
      kernels::expected_counts(links, factors, counts);
      for (std::size_t at = 0; at < expected.size(); ++at)
        ASSERT_NEAR(counts[at / count][at % count], expected[at], 1e-4);
    });
  }
}

TEST(Solvers, SamplersAndTheirPlainVersionsFindTheSameCommunities) {
  const Graph graph = small_graph(false);
  for (const Solver solver : {Solver::kGs, Solver::kCgs}) {
    const Options options{.solver = solver, .communities = 3, .steps = 10};
    const plain::Table shares =
        plain::solve(graph, options, plain::library_start(graph, options)).community_given_node;
    Cover main(3);
    for (std::size_t node = 0; node < 60; ++node)
      main[std::max_element(&shares[3 * node], &shares[3 * node] + 3) - &shares[3 * node]].push_back(node);
    EXPECT_GT(nmi(detect(graph, options).main_cover(), main), 0.9);
  }
}

TEST(Solvers, TracingChangesNothingAndStoppingThrows) {
  const Graph graph = small_graph(false);
  Options options{.solver = Solver::kCgs, .communities = 3, .steps = 4};
  const Result quiet = detect(graph, options);
  options.trace = true;
  const Result traced = detect(graph, options);
  EXPECT_EQ(traced.component_given_node, quiet.component_given_node);
  EXPECT_GT(traced.trace.at(3).log_likelihood_std, 0);
  EXPECT_THROW(detect(graph, {}, {.should_stop = [] { return true; }}), Stopped);
  EXPECT_THROW(detect(graph, {.solver = Solver::kEm}), InputError);
}

}  // namespace
}  // namespace mdmc
