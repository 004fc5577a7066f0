// The objective and the pair model of `auto`, against plain computations from the equations in docs/model.md.
#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>
#include <numeric>

#include "core/solvers/auto/cover/pairs/pair_model.hpp"
#include "core/solvers/auto/cover/pairs/urn.hpp"
#include "core/solvers/auto/model/link_likelihood.hpp"
#include "core/solvers/auto/partition/merge_split.hpp"
#include "generators/planted.hpp"
#include "mdmc/mdmc.hpp"
#include "tests/core/fixture.hpp"

namespace mdmc::solvers {
namespace {

// ln P(graph | partition) + ln P(partition), up to a constant.
double plain_objective(const Network& network, const Labels& labels, const CohesionPrior& prior) {
  std::vector<Block> blocks(count_of(labels));
  for (NodeId node = 0; node < network.size(); ++node) blocks[labels[node]] += {1, network.degree[node], 0};
  for_each_link(network, [&](NodeId node, const Neighbour& other) {
    if (labels[node] == labels[other.node]) blocks[labels[node]].links += other.weight;
  });
  const auto nodes = static_cast<double>(network.size());
  const auto count = static_cast<double>(blocks.size());
  double between = network.links();
  double exposure = network.links();
  double pairs_between = nodes * (nodes - 1) / 2;
  const auto bernoulli_over_poisson = [](double links, double pairs) {
    const double chance = links / pairs;
    return links * std::log(chance) + (pairs - links) * std::log(1 - chance) -
           (links * std::log(chance) - links);
  };
  double sum = std::lgamma(count + 1) + std::lgamma(count) + std::lgamma(nodes - count + 1);
  for (const auto& [size, volume, links] : blocks) {
    between -= links;
    pairs_between -= size * (size - 1) / 2;
    sum += bernoulli_over_poisson(links, size * (size - 1) / 2);
    exposure -= volume * volume / (2 * network.volume);
    double integral = 0;  // over the cohesion
    const double rate = prior.shape / prior.mean;
    const double scale = links * std::log(prior.mean) - prior.mean * volume / 2;
    for (int slice = 0; slice < 40000; ++slice) {
      const double rho = (slice + 0.5) * 1e-4;
      integral += 1e-4 * std::exp(prior.shape * std::log(rate) - std::lgamma(prior.shape) +
                                  (prior.shape - 1) * std::log(rho) - rate * rho + links * std::log(rho) -
                                  rho * volume / 2 - scale);
    }
    sum += std::log(integral) + scale + links * std::log(network.volume / volume) + std::lgamma(size + 1);
  }
  return sum + bernoulli_over_poisson(between, pairs_between) + std::lgamma(between + 1) -
         (between + 1) * std::log(exposure + 1);
}

TEST(Partition, TheGainOfAMergeIsTheChangeInThePlainObjective) {
  const Fixture on(small_graph(true));
  const Labels six = on.labels([](NodeId node) { return node % 6; });
  const Labels five = on.labels([](NodeId node) { return node % 6 == 5 ? 2 : node % 6; });
  const Partition before(on.network, six);
  const CohesionPrior prior = CohesionPrior::fitted_to(before.blocks());
  const double between =
      Partition(on.network, five).blocks()[2].links - before.blocks()[2].links - before.blocks()[5].links;
  const double change = plain_objective(on.network, five, prior) - plain_objective(on.network, six, prior);
  const Values values = before.objective().values(before.clustering());
  const Merge merge{2, 5, between};
  double gain = 0;
  before.objective().merge_gains(before.clustering(), values, before.members()[2], {&merge, 1}, {&gain, 1});
  EXPECT_NEAR(gain, change, 1e-2);
}

TEST(Partition, TrackedTotalsMatchARecomputationAfterMoves) {
  Fixture on(small_graph(true));
  Partition partition(on.network, on.labels([&](NodeId) { return on.random.below(8); }));
  EXPECT_GT(partition.sweep(1, false, on.random).moved, 0.2);
  partition.refit();
  EXPECT_NEAR(partition.evidence(), Partition(on.network, partition.labels()).evidence(), 1e-3);
  const std::size_t count = partition.count();
  ASSERT_EQ(merge_communities(partition, {1, 1}), 1);
  EXPECT_EQ(partition.count(), count - 1);
  EXPECT_NEAR(partition.evidence(), Partition(on.network, partition.labels()).evidence(), 1e-3);
}

TEST(Partition, ASweepSkipsTheNodesThatAreSureOfTheirPlace) {
  Fixture on(graph_of(60, [](NodeId a, NodeId b) { return a / 20 == b / 20 || b == a + 20; }));
  Partition partition(on.network, on.labels([](NodeId node) { return node / 20; }));
  EXPECT_EQ(partition.sweep(kGreedy, false, on.random).links, on.network.link_count());
  partition.refit();
  EXPECT_EQ(partition.sweep(kGreedy, false, on.random).links, 0);
  merge_communities(partition, {1, 1});
  EXPECT_GT(partition.sweep(kGreedy, false, on.random).links, on.network.link_count() / 2);
}

TEST(Choice, TheFastFunctionsMatchTheStandardOnes) {
  for (int step = -790; step < 790; ++step) {
    const float x = static_cast<float>(step) / 10;
    EXPECT_NEAR(fast_exp(x) / std::exp(x), 1, 2e-5);
    EXPECT_NEAR(fast_log(std::exp(x)), x, 2e-5);
  }
}

// The rounding of tracked sums can leave a lone node slightly fewer than no links.
TEST(Partition, EvidenceStaysFiniteAsCommunitiesShrink) {
  Fixture on(generators::generate_planted({.overlap_fraction = 0.4}, 1).graph);
  EXPECT_EQ(simple_graph_term(-1e-20, 0), 0);
  Partition partition(on.network, singletons(on.network.size()));
  for (int sweep = 0; sweep < 10; ++sweep) {
    partition.sweep(1, false, on.random);
    partition.refit();
    EXPECT_TRUE(std::isfinite(partition.evidence()));
  }
}

TEST(PairModel, TheUrnMatchesTheBetaFunctionForRunsOfAnyLength) {
  const auto log_beta = [](double a, double b) {
    return std::lgamma(a) + std::lgamma(b) - std::lgamma(a + b);
  };
  for (const double concentration : {2, 16, 1024}) {
    const Urn urn(concentration, 200);
    for (const int hits : {0, 3, 49, 9000}) {
      for (const int misses : {1, 40, 170}) {
        const auto plain = [&](double mean) {
          const double a = concentration * mean;
          return log_beta(a + hits, concentration - a + misses) - log_beta(a, concentration - a);
        };
        EXPECT_NEAR(urn.log_even_chance(hits, misses), plain(0.5), 1e-4);
        EXPECT_NEAR(urn.log_chance(static_cast<float>(hits), static_cast<float>(misses), 0.003), plain(0.003),
                    1e-4);
      }
    }
  }
}

TEST(PairModel, TellsNodesThatDifferFromNodesThatOverlap) {
  Random random(seed_for(1));
  // Each node has links to its own side, and with its leaning to the other.
  const auto further_memberships = [&](const auto& leaning_of) {
    std::vector<double> leaning(400);
    for (NodeId node = 0; node < 400; ++node) leaning[node] = leaning_of(node);
    Fixture on(graph_of(400, [&](NodeId a, NodeId b) {
      return random.uniform() < 0.3 * (a % 2 == b % 2 ? 1 : std::max(leaning[a], leaning[b]));
    }));
    const Partition halves(on.network, on.labels([](NodeId node) { return node % 2; }));
    return std::ranges::count_if(pair_memberships(halves, on.run).items(),
                                 [](const auto& own) { return own.probability > 0.5; }) -
           400;
  };
  EXPECT_NEAR(static_cast<double>(further_memberships([](NodeId node) { return node < 20 ? 1.0 : 0.0; })), 20,
              3);
  EXPECT_LT(further_memberships([&](NodeId) { return 0.3 * std::pow(random.uniform(), 3); }), 5);
}

// The last node has 30 links into a large clique, and so many into one of 5, whose members have 4.
TEST(PairModel, ANodeWithAsManyLinksAsTheMembersIsOne) {
  const auto is_member = [](NodeId links) {
    Fixture on(
        graph_of(36, [&](NodeId a, NodeId b) { return b == 35 ? a < links || a >= 5 : (a < 5) == (b < 5); }));
    const Partition cliques(on.network, on.labels([](NodeId node) { return node < 5 ? 0 : 1; }));
    return std::ranges::count_if(pair_memberships(cliques, on.run).items(),
                                 [](const auto& own) { return own.probability > 0.5; }) == 37;
  };
  EXPECT_TRUE(is_member(5));
  EXPECT_FALSE(is_member(2));
}

}  // namespace
}  // namespace mdmc::solvers
