// Every solver on odd graphs, and the deterministic ones against their plain versions.
#include <gtest/gtest.h>
#include <tbb/global_control.h>
#include <tbb/task_arena.h>

#include <cmath>
#include <numeric>
#include <set>

#include "core/kernels/responsibilities.hpp"
#include "core/solvers/auto/partition.hpp"
#include "core/solvers/table.hpp"
#include "generators/lfr.hpp"
#include "generators/planted.hpp"
#include "mdmc/mdmc.hpp"
#include "tests/core/each_target.hpp"
#include "tests/plain/solvers.hpp"

namespace mdmc {
namespace {

/// `weight(a, b)` is 0 where there is no link.
template <class Weight>
Graph graph_of(NodeId nodes, const Weight& weight) {
  std::vector<Link> links;
  for (NodeId a = 0; a < nodes; ++a) {
    for (NodeId b = a + 1; b < nodes; ++b) {
      if (const double value = weight(a, b); value > 0) links.push_back({a, b, value});
    }
  }
  return {nodes, links};
}

Graph small_graph(bool weighted) {
  Random random(2);
  return graph_of(60, [&](NodeId a, NodeId b) {
    const double weight = weighted ? 0.5 + 2 * random.uniform() : 1;
    return random.uniform() < (a % 3 == b % 3 ? 0.5 : 0.05) ? weight : 0;
  });
}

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
        const bool choose = row.solver == Solver::kAuto && count == 40;
        const Result result = detect(graph, {.solver = row.solver,
                                             .communities = choose ? 0 : count,
                                             .samples = 10,
                                             .burn_in = 10,
                                             .refine = count == 3});
        expect_valid(graph, result);
        EXPECT_EQ(result.cover.empty(), graph.link_count() == 0);
      }
    }
  }
}

TEST(Solvers, FollowWeightsWhateverTheirScale) {
  Cover truth(3);
  for (NodeId node = 0; node < 30; ++node) truth[node % 3].push_back(node);
  const auto complete = [](double scale) {
    return graph_of(30, [=](NodeId a, NodeId b) { return scale * (a % 3 == b % 3 ? 20 : 1); });
  };
  for (const auto& row : solvers::solver_table()) {
    const Options options{.solver = row.solver, .communities = row.solver == Solver::kAuto ? 0U : 3U};
    const Result result = detect(complete(1), options);
    EXPECT_EQ(result.cover, truth) << row.name;
    EXPECT_EQ(detect(complete(3.7e-5), options).component_given_node, result.component_given_node)
        << row.name;
    EXPECT_EQ(detect(complete(1e9), options).cover, result.cover) << row.name;
  }
}

TEST(Solvers, MatchThePlainVersionsWhichRaiseTheirObjectives) {
  for (const Solver solver : {Solver::kEm, Solver::kVb, Solver::kBkn}) {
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
      for (const auto& objectives : solver == Solver::kVb && graph.weighted()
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
