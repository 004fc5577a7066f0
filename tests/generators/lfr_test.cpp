#include "generators/lfr.hpp"

#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>
#include <fstream>
#include <map>
#include <nlohmann/json.hpp>

#include "core/graph/structure.hpp"
#include "core/support/moments.hpp"
#include "generators/planted.hpp"
#include "generators/power_law.hpp"
#include "mdmc/error.hpp"

namespace mdmc::generators {
namespace {

std::map<std::string, double> statistics(const Benchmark& made) {
  const Graph& graph = made.graph;
  const auto communities = communities_by_node(made.truth, graph.node_count());
  std::vector<double> degrees;
  Moments mixing;
  Moments clustering;
  Moments end_degree;
  Moments end_product;
  for (NodeId node = 0; node < graph.node_count(); ++node) {
    const auto neighbours = graph.neighbours(node);
    const double degree = degrees.emplace_back(static_cast<double>(neighbours.size()));
    double external = 0;
    double closed = 0;
    for (const NodeId other : neighbours) {
      external += share_community(communities, node, other) ? 0 : 1;
      for (const NodeId third : graph.neighbours(other))
        closed += std::binary_search(neighbours.begin(), neighbours.end(), third) ? 1 : 0;
      end_degree.add(degree);
      end_product.add(degree * static_cast<double>(graph.degree(other)));
    }
    mixing.add(external / degree);
    clustering.add(closed / (degree * (degree - 1)));
  }
  std::sort(degrees.begin(), degrees.end());
  return {{"links", graph.link_count()},
          {"communities", made.truth.size()},
          {"min_degree", degrees.front()},
          {"median_degree", (degrees[499] + degrees[500]) / 2},
          {"max_degree", degrees.back()},
          {"node_mu_mean", mixing.mean()},
          {"node_mu_std", mixing.deviation()},
          {"mean_local_clustering", clustering.mean()},
          {"degree_assortativity",
           (end_product.mean() - std::pow(end_degree.mean(), 2)) / std::pow(end_degree.deviation(), 2)}};
}

TEST(Lfr, StatisticsMatchTheOriginalProgram) {
  std::uint64_t seed = 0;
  for (const auto& setting :
       nlohmann::json::parse(std::ifstream(MDMC_SOURCE "/tests/data/lfr_statistics.json"))) {
    std::map<std::string, Moments> ours;
    for (int graph = 0; graph < 100; ++graph) {
      for (const auto& [name, value] : statistics(
               generate_lfr({.overlap_fraction = setting["overlap_fraction"], .mu = setting["mu"]}, ++seed)))
        ours[name].add(value);
    }
    for (const auto& [name, moments] : ours) {
      const double mean = setting[name]["mean"];
      EXPECT_NEAR(moments.mean(), mean, std::max(setting[name]["std"].get<double>(), 0.02 * std::abs(mean)))
          << name << " at " << setting["mu"];
    }
  }
  EXPECT_EQ(seed, 600U);
}

// Stored results are keyed by seed, so another graph needs another behaviour version in the generator table.
TEST(Lfr, ASeedGivesTheSameGraphEverywhere) {
  const Graph graph = generate_lfr({.overlap_fraction = 0.2, .mu = 0.3}, 1).graph;
  std::uint64_t hash = 0;
  for (const Link& link : graph.links()) hash = derive_seed(hash, link.source * 1000 + link.target);
  EXPECT_EQ(hash, 16228050303640675305U);
  for (const double base : {0.3, 1.0, 7.0, 5e4})
    EXPECT_NEAR(portable_power(base, -2.3) / std::pow(base, -2.3), 1, 1e-13);
}

TEST(Lfr, RandomSettingsAreMetOrRefused) {
  Random random(8);
  int met = 0;
  for (int round = 0; round < 200; ++round) {
    const LfrSettings settings{30 + random.below(300), 3 + 12 * random.uniform(), 5 + random.below(40),
                               1.0 + random.below(3),  1.0 + random.below(2),     3 + random.below(20),
                               15 + random.below(60),  1 + random.below(5),       random.uniform(),
                               random.below(11) / 10.0};
    try {
      const Benchmark made = generate_lfr(settings, 1);
      ++met;
      EXPECT_EQ(communities_by_node(made.truth, settings.nodes).items().size(), settings.membership_count());
      for (const Community& members : made.truth) {
        EXPECT_TRUE(members.size() >= settings.min_size && members.size() <= settings.max_size);
        EXPECT_EQ(std::adjacent_find(members.begin(), members.end()), members.end());
      }
      EXPECT_NEAR(measure(made.graph, made.truth).mu, settings.mu, 0.06);
    } catch (const InputError& error) {
      EXPECT_NE(std::string(error.what()).find("LFR"), std::string::npos);
    }
  }
  EXPECT_GT(met, 80);
  EXPECT_THROW(check(LfrSettings{.max_size = 40}), InputError);
  EXPECT_NEAR(PowerLaw::with_mean(8, 50, 2).mean(), 8, 0.24);
}

TEST(Planted, MeetsItsDegreeAndMixing) {
  const Benchmark made = generate_planted(
      {.nodes = 5000, .communities = 10, .mu = 0.3, .overlap_fraction = 0, .density_spread = 1}, 1);
  const Realised realised = measure(made.graph, made.truth);
  EXPECT_NEAR(realised.avg_degree, 15, 0.3);
  EXPECT_NEAR(realised.mu, 0.3 * 0.89, 0.015);  // some background links fall inside a community
}

}  // namespace
}  // namespace mdmc::generators
