// The weights' scores, their term and their metrics, against plain computations.
#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>
#include <numeric>
#include <set>

#include "core/solvers/auto/choice/scores.hpp"
#include "core/solvers/auto/partition/merge_split.hpp"
#include "mdmc/mdmc.hpp"
#include "tests/core/graphs.hpp"

namespace mdmc::solvers {

MakeTerm make_weight_term, make_repulsion_term;

namespace {

Graph signed_graph() {
  Random random(seed_for(1));
  return graph_of(60, [&](NodeId a, NodeId b) {
    const double weight = random.uniform() - (a % 3 == b % 3 ? 0.1 : 0.7);
    return random.uniform() < 0.5 ? weight : 0;
  });
}

TEST(WeightScores, AreTheMeansOfANormalDistributionsParts) {
  const WeightScores halves(
      graph_of(101, [](NodeId a, NodeId b) { return b == a + 1 ? 1 + 1e9 * (a % 2) : 0; }));
  EXPECT_NEAR(halves(1), -std::sqrt(2 / M_PI), 1e-5);
  EXPECT_NEAR(halves(1 + 1e9), std::sqrt(2 / M_PI), 1e-5);
  const WeightScores ranks(graph_of(1001, [](NodeId a, NodeId b) { return b == a + 1 ? b : 0; }));
  EXPECT_NEAR(ranks(975), 1.96, 0.03);
}

// Of two normal means against one, where the whole variance is 1.
double plain_weight_evidence(const Network& network, const Labels& labels) {
  std::array<std::vector<double>, 2> sides;
  for (NodeId node = 0; node < network.size(); ++node) {
    for (const auto [other, score] : network.scored[node]) {
      if (other < node) sides[labels[node] == labels[other] ? 1 : 0].push_back(score);
    }
  }
  const auto sum = [](const std::vector<double>& side) {
    return std::accumulate(side.begin(), side.end(), 0.0);
  };
  const auto count = static_cast<double>(sides[0].size() + sides[1].size());
  double between = -std::pow(sum(sides[0]) + sum(sides[1]), 2) / count;
  for (const auto& side : sides) between += sum(side) * sum(side) / static_cast<double>(side.size());
  return -count / 2 * std::log(1 - between / count) - std::log(count) / 2;
}

// Of two rates against one, each with an exponential prior of mean 1.
double plain_repulsion_evidence(const Network& network, const Labels& labels) {
  const double all = static_cast<double>(network.repelled.items().size()) / 2;
  double inside = 0;
  double expected = 0;
  for (NodeId a = 0; a < network.size(); ++a) {
    for (NodeId b = 0; b < a; ++b) {
      if (labels[a] != labels[b]) continue;
      inside += static_cast<double>(std::ranges::count(network.repelled[a], b));
      expected += static_cast<double>(network.repelled[a].size() * network.repelled[b].size()) / (2 * all);
    }
  }
  const auto marginal = [](double links, double mean) {
    return std::lgamma(links + 1) - (links + 1) * std::log(mean + 1);
  };
  return marginal(inside, expected) + marginal(all - inside, all - expected) - marginal(all, all);
}

void check_term(TermTable alone, double (*plain_evidence)(const Network&, const Labels&)) {
  const Graph graph = signed_graph();
  const WeightScores score_of(graph);
  Random random(seed_for(1));
  Network network(graph, random);
  network.scored = network.neighbours;
  network.weight_term = true;
  Labels labels;
  for (NodeId node = 0; node < network.size(); ++node) {
    for (std::size_t at = 0; at < network.scored[node].size(); ++at)
      network.scored[node][at].weight = score_of(graph.weight(network.original[node], at));
    for (const auto [other, score] : network.scored[node]) {
      if (score < 0) network.repelled.push(other);
    }
    network.repelled.end_list();
    labels.push_back(network.original[node] % (node % 5 == 0 ? 4 : 6));
  }
  Partition partition(network, labels, alone);
  const Values values = partition.objective().values(partition.clustering());
  const double before = plain_evidence(network, labels);
  EXPECT_NEAR(values.shared, before, 1e-3);

  const Lists<NodeId> members = partition.members();
  const Merge merge{0, 3};
  double gain = 0;
  partition.objective().merge_gains(partition.clustering(), values, members[0], {&merge, 1}, {&gain, 1});
  Labels merged = labels;
  std::ranges::replace(merged, 0U, 3U);
  EXPECT_NEAR(gain, plain_evidence(network, merged) - before, 1e-3);

  const std::array cuts{Cut{.left = {.size = 2}}, Cut{.left = {.size = 5}}};
  Labels split = labels;
  for (const NodeId node : members[1].first(5)) split[node] = 6;
  EXPECT_NEAR(partition.objective().split_gains(partition.clustering(), values, members[1], cuts)[1],
              plain_evidence(network, split) - before, 1e-3);

  partition.sweep(kGreedy, false, random);
  partition.refit();
  const double after = partition.objective().values(partition.clustering()).shared;
  EXPECT_GT(after, before);
  EXPECT_NEAR(after, plain_evidence(network, partition.labels()), 1e-3);
}

TEST(Terms, TrackMovesAndForetellMergesAndSplits) {
  check_term(std::array{make_weight_term}, plain_weight_evidence);
  check_term(std::array{make_repulsion_term}, plain_repulsion_evidence);
}

TEST(Quality, SignedModularityIsGomezJensenAndArenass) {
  const Graph graph = signed_graph();
  std::vector<double> positive(60);
  std::vector<double> negative(60);
  double inside = 0;
  for (const Link& link : graph.links()) {
    for (const NodeId end : {link.source, link.target})
      (link.weight > 0 ? positive : negative)[end] += std::abs(link.weight);
    inside += link.source % 3 == link.target % 3 ? 2 * link.weight : 0;
  }
  const double attraction = std::accumulate(positive.begin(), positive.end(), 0.0);
  const double repulsion = std::accumulate(negative.begin(), negative.end(), 0.0);
  Cover cover(3);
  for (NodeId a = 0; a < 60; ++a) {
    cover[a % 3].push_back(a);
    for (NodeId b = a % 3; b < 60; b += 3)
      inside -= positive[a] * positive[b] / attraction - negative[a] * negative[b] / repulsion;
  }
  EXPECT_NEAR(quality(graph, cover).whole.modularity, inside / (attraction + repulsion), 1e-12);
}

TEST(Graph, TheStrongestLinksAreThoseOfAPlainSort) {
  const Graph graph = signed_graph();
  for (const std::size_t count : {3U, 100U}) {
    std::set<std::tuple<NodeId, NodeId, double>> plain;
    for (NodeId node = 0; node < graph.node_count(); ++node) {
      std::vector<std::pair<double, NodeId>> own;
      for (std::size_t at = 0; at < graph.degree(node); ++at)
        own.emplace_back(graph.weight(node, at), graph.neighbours(node)[at]);
      std::ranges::sort(own, std::greater<>());
      for (const auto& [weight, other] : std::span(own).first(std::min(count, own.size()))) {
        if (weight > 0) plain.emplace(std::min(node, other), std::max(node, other), weight);
      }
    }
    const Graph strongest = strongest_links(graph, count);
    ASSERT_EQ(strongest.link_count(), plain.size());
    for (const auto& [source, target, weight] : strongest.links())
      EXPECT_TRUE(plain.contains({source, target, weight}));
  }
}

}  // namespace
}  // namespace mdmc::solvers
