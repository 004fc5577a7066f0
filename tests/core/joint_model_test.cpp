// The joint model, against plain computations from the equations in docs/model.md.
#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>

#include "core/graph/structure.hpp"
#include "core/solvers/auto/cover/closure.hpp"
#include "core/solvers/auto/cover/graph_part.hpp"
#include "core/solvers/auto/cover/joint/set_choice.hpp"
#include "core/solvers/auto/cover/sampler.hpp"
#include "generators/planted.hpp"
#include "tests/core/fixture.hpp"

namespace mdmc::solvers {
namespace {

// ln P(the node has this set | all other nodes), up to a constant: over all pairs, and with θ at its best on
// a grid.
double plain_log_posterior(const JointModel& model, NodeId node, const std::vector<std::uint32_t>& set) {
  const auto size = static_cast<double>(set.size());
  double best = -INFINITY;
  for (int step = -300; step < 300; ++step) {
    const double propensity = std::exp(step / 100.0);
    const double relative = propensity / model.mean_propensity(set.size());
    double sum = model.shape * (std::log(relative) - relative);
    for (NodeId other = 0; other < model.nodes.size(); ++other) {
      const NodeState& theirs = model.nodes[other];
      double inside = 0;
      for (const std::uint32_t k : set) inside += theirs.set.contains(k) ? model.communities[k].rate : 0;
      const double rate =
          propensity * theirs.propensity *
          (model.shared.background.rate + model.share[set.size()] * model.share[theirs.set.size()] * inside);
      const bool linked = std::ranges::count(model.network.neighbours[node], other, &Neighbour::node) > 0;
      if (other != node) sum += linked ? std::log(1 - std::exp(-rate)) : -rate;
    }
    best = std::max(best, sum);
  }
  for (const std::uint32_t k : set) {
    const double others = model.communities[k].size - (model.nodes[node].set.contains(k) ? 1 : 0);
    best += std::log(others / (model.shared.memberships + 1));
  }
  return best + std::log(size == 0 ? 0.1 : size == 1 ? 0.6 : 0.3) + std::lgamma(size + 1);
}

TEST(JointModel, AProductOverAHubsLinksDoesNotOverflow) {
  solvers::LongProduct product;
  double logs = 0;
  for (int made = 1; made <= 5000; ++made) {
    const auto large = static_cast<float>(made) * 1e20F;
    product.multiply(solvers::Lanes{large, 1, 1.001F, 0.3F});
    logs += std::log(large) + std::log(1.001) + std::log(0.3);
  }
  EXPECT_NEAR(product.log(), logs, 1e-6 * logs);
}

TEST(JointModel, ANodesChoiceMatchesTheEnumeratedPosterior) {
  Random random(seed_for(1));
  Fixture on(
      graph_of(60, [&](NodeId a, NodeId b) { return random.uniform() < (a % 2 == b % 2 ? 0.4 : 0.2); }));
  JointModel model(on.network, on.labels([](NodeId node) { return node % 2; }));
  model.shape = 4;
  model.shared.log_prior = {std::log(0.1F), std::log(0.6F), std::log(2 * 0.3F)};
  SetChoice choice(model, false);
  int uncertain = 0;
  for (NodeId node = 0; node < 60; ++node) {
    const std::uint32_t own = *model.nodes[node].set.begin();
    const auto odds = [&](const std::vector<std::uint32_t>& set) {
      return std::exp(plain_log_posterior(model, node, set) - plain_log_posterior(model, node, {own}));
    };
    const double none = odds({});
    const double other = odds({1 - own});
    const double both = odds({0, 1});
    const double total = 1 + none + other + both;
    uncertain += total > 1.2 ? 1 : 0;
    choice.weigh(node);
    choice.for_each_chance([&](std::uint32_t community, float chance) {
      EXPECT_NEAR(chance, (community == kNoLabel ? none : both + (community == own ? 1 : other)) / total,
                  0.03);
    });
  }
  EXPECT_GT(uncertain, 12);
}

// Nodes 0 to 149 and 100 to 249 form two communities, and the last 25 nodes are in none.
TEST(JointModel, TheFitMatchesThePlantedRatesAndSets) {
  Random random(seed_for(1));
  Fixture on(graph_of(275, [&](NodeId a, NodeId b) {
    const double rate = 0.02 + (b < 150 ? 0.4 : 0) + (a >= 100 && b < 250 ? 0.4 : 0);
    return random.uniform() < (b >= 250 ? 0.25 : 1 - std::exp(-rate));
  }));
  JointModel model(on.network, on.labels([](NodeId node) { return node < 125 ? 0 : 1; }));
  Sampler sampler(model, on.run, on.random);
  sampler.burn_in(20, tuning::kExploration);
  const Lists<NodeId> members = model.members();
  for (std::uint32_t k = 0; k < 2; ++k)
    EXPECT_EQ(model.communities[k].size, static_cast<double>(members[k].size()));
  std::array<double, 3> chances{};  // inside the first, between the two, and among the members of both
  std::array<double, 3> pairs{};
  for (NodeId a = 0; a < 275; ++a) {
    const NodeId one = on.network.original[a];
    if (one < 100 || (one >= 150 && one < 250)) {
      EXPECT_EQ(model.nodes[a].set.size(), 1U);
    }
    for (NodeId b = 0; b < 275; ++b) {
      const NodeId other = on.network.original[b];
      const bool is_shared = one >= 100 && one < 150 && other >= 100 && other < 150;
      if (one >= other || !(is_shared || (one < 100 && (other < 100 || (other >= 150 && other < 250)))))
        continue;
      const std::size_t kind = is_shared ? 2 : other < 100 ? 0 : 1;
      chances[kind] += model.link_probability(a, b);
      ++pairs[kind];
    }
  }
  EXPECT_NEAR(chances[0] / pairs[0], 1 - std::exp(-0.42), 0.04);
  EXPECT_NEAR(chances[1] / pairs[1], 0.02, 0.015);
  EXPECT_NEAR(chances[2] / pairs[2], 1 - std::exp(-0.82), 0.1);
}

double closure_of(const Graph& graph, NodeId group) {
  Fixture on(graph);
  JointModel model(on.network, on.labels([&](NodeId node) { return node / group; }));
  for (int step = 0; step < 10; ++step) model.refit();
  return Closure(model).beyond(model);
}

TEST(Closure, IsNoneWhereLinksAreIndependent) {
  Random random(seed_for(1));
  EXPECT_NEAR(closure_of(graph_of(900,
                                  [&](NodeId a, NodeId b) {
                                    return random.uniform() < (a / 300 == b / 300 ? 0.2 : 0.02);
                                  }),
                         300),
              0, 0.015);
}

// In a ring with 10 neighbours each, 2/3 of the paths close, and the model links 10 of 199 pairs.
TEST(Closure, MatchesThatOfARing) {
  const double chance = 10 / 199.0;
  EXPECT_NEAR(closure_of(graph_of(200, [](NodeId a, NodeId b) { return b - a <= 5 || b - a >= 195; }), 200),
              (2 / 3.0 - chance) * (1 - chance) / std::sqrt(chance * (1 - chance)), 0.1);
}

// Nearly all of the background's links leave a small part.
TEST(GraphPart, IsLargerTheMoreLinksItLoses) {
  std::size_t links_before = 0;
  double distortion_before = 1;
  for (const double mu : {0.1, 0.5}) {
    const auto made = generators::generate_planted(
        {.nodes = 40000, .communities = 800, .mu = mu, .overlap_fraction = 0}, seed_for(1));
    Random random(seed_for(2));
    const Network network(made.graph, random);
    const Lists<std::uint32_t> truth = communities_by_node(made.truth, 40000);
    Labels labels;
    for (const NodeId node : network.original) labels.push_back(truth[node].front());
    const GraphPart part = part_to_judge({network, labels}, 2500, random);
    EXPECT_GT(part.distortion, std::exchange(distortion_before, part.distortion));
    EXPECT_GT(part.network.link_count(), 3 * links_before / 2);
    links_before = part.network.link_count();
  }
}

TEST(GraphPart, SamplesLargeCommunitiesAndKeepsTheirDensity) {
  Random random(seed_for(1));
  Fixture on(graph_of(
      1200, [&](NodeId a, NodeId b) { return random.uniform() < (a / 600 == b / 600 ? 0.2 : 0.02); }));
  const GraphPart part =
      part_to_judge({on.network, on.labels([](NodeId node) { return node / 600; })}, 2500, random);
  EXPECT_LT(part.network.link_count(), on.network.link_count() / 8);
  EXPECT_NEAR(part.network.density(), 0.11, 0.01);
  EXPECT_EQ(part.distortion, 1);
}

}  // namespace
}  // namespace mdmc::solvers
