// The objectives and the sampler of `auto`, against plain computations from the equations in docs/model.md.
#include <gtest/gtest.h>

#include <cmath>
#include <map>
#include <numeric>

#include "core/solvers/auto/cover/pairs/pair_model.hpp"
#include "core/solvers/auto/cover/pairs/urn.hpp"
#include "core/solvers/auto/cover/sets/cover_evidence.hpp"
#include "core/solvers/auto/cover/sets/model_checks.hpp"
#include "core/solvers/auto/partition/merge_split.hpp"
#include "generators/planted.hpp"
#include "mdmc/mdmc.hpp"
#include "tests/core/graphs.hpp"

namespace mdmc::solvers {
namespace {

using Set = std::vector<std::uint32_t>;

struct Fixture {
  explicit Fixture(const Graph& graph) : network(graph, random) {}

  template <class Label>
  Labels labels(const Label& label_of) const {
    Labels made;
    for (const NodeId node : network.original) made.push_back(label_of(node));
    return made;
  }

  Random random{seed_for(1)};
  Network network;
  Options options;
  Hooks hooks;
  solvers::Run run{options, hooks};
};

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

// The mean, over the community that is drawn first, of its weight times the others' affinities to it.
double plain_log_pair_factor(const NodeSets& sets, const PairPrior& prior, NodeId node, const Set& set) {
  const auto share_in = [&](NodeId other, std::uint32_t k, std::uint32_t l) {
    return static_cast<float>(std::ranges::count(sets[other], k) * std::ranges::count(sets[other], l)) /
           static_cast<float>(sets[other].size());
  };
  double sum = 0;
  for (const std::uint32_t k : set) {
    double product = prior.first_weight(k);
    for (const std::uint32_t l : set) {
      float together = 0;
      for (NodeId other = 0; other < sets.size(); ++other)
        together += other == node ? 0 : share_in(other, k, l);
      const float own = share_in(node, k, k);
      if (l != k) product *= prior.affinity(k, l, together, own > 0 ? 1 - own : 0);
    }
    sum += product;
  }
  return std::log(sum / static_cast<double>(set.size()));
}

// ln P(the node has this set | all other sets), up to a constant.
double plain_log_posterior(const Network& network, const NodeSets& sets, const SetModel& model, NodeId node,
                           const Set& set) {
  const double degree = network.degree[node];
  const auto size = static_cast<double>(set.size());
  std::vector<double> volume(model.blocks.size(), degree / 2);
  std::vector<double> members(model.blocks.size(), 1);
  for (NodeId other = 0; other < network.size(); ++other) {
    for (const std::uint32_t k : other == node ? std::span<const std::uint32_t>() : sets[other]) {
      volume[k] += network.degree[other] / static_cast<double>(sets[other].size());
      ++members[k];
    }
  }
  double sum = model.log_size_prior[network.degree_class[node]].at(set.size());
  if (set.empty())
    return sum + degree * (std::log(model.chance_rate / model.outside_share) - 1 + model.outside_share);
  sum += plain_log_pair_factor(sets, model.pairs, node, set);
  for (const std::uint32_t k : set) sum += std::log(members[k]) - degree * model.cohesion[k] / size;
  const Mixing& mixing = model.mixing[network.degree_class[node]][set.size() > 1 ? 1 : 0];
  for (const auto [other, weight] : network.neighbours[node]) {
    double rate = 0;
    for (const std::uint32_t k : sets[other]) {
      if (std::count(set.begin(), set.end(), k) > 0) rate += model.cohesion[k] / volume[k];
    }
    rate /= size * static_cast<double>(sets[other].size());
    sum += weight * (std::log(model.chance_rate + rate) + (rate > 0 ? mixing.inside : mixing.outside));
  }
  return sum;
}

TEST(SetModel, TheSamplerMatchesTheEnumeratedPosterior) {
  constexpr std::uint32_t kCommunities = 4;
  constexpr int kDraws = 60000;
  // In a complete graph every community is some neighbour's.
  const Graph counts = graph_of(9, [](NodeId a, NodeId b) { return 0.7 + 0.3 * ((a * 7 + b * b) % 5); });
  Fixture on(counts);
  on.network = Network(9, {counts.links().begin(), counts.links().end()}, on.random);
  NodeSets sets(9);
  SetModel model{.blocks = std::vector<Block>(kCommunities),
                 .cohesion = {0.3F, 0.5F, 0.7F, 0.4F},
                 .chance_rate = static_cast<float>(3 / on.network.volume),
                 .outside_share = 0.8F};
  model.log_size_prior.fill({-1, 0, -1.5F, -2.5F, -3});
  model.mixing.fill({{{-0.03F, 0.02F}, {0.02F, -0.05F}}});
  for (NodeId node = 0; node < 9; ++node) {
    const Set set =
        node % 3 == 0 ? Set{node % kCommunities, (node + 1) % kCommunities} : Set{node % kCommunities};
    sets.assign(node, set);
    for (const std::uint32_t k : set)
      model.blocks[k] += {1, on.network.degree[node] / static_cast<double>(set.size()), 0};
  }
  model.pairs = PairPrior(sets, kCommunities, 1);
  std::map<Set, double> posterior;
  double total = 0;
  for (std::uint32_t bits = 0; bits < 1U << kCommunities; ++bits) {
    Set set;
    for (std::uint32_t k = 0; k < kCommunities; ++k) {
      if ((bits >> k & 1U) != 0) set.push_back(k);
    }
    total += posterior[set] = std::exp(plain_log_posterior(on.network, sets, model, 0, set) -
                                       plain_log_posterior(on.network, sets, model, 0, {0}));
  }

  SetDraw draw(on.network, sets, model);
  DrawnSet drawn;
  std::map<Set, double> seen;
  std::vector<Membership> tally;
  for (int made = 0; made < kDraws; ++made) {
    draw.look_at(0);
    draw.draw(30, Random(on.random.bits()), drawn);
    std::sort(drawn.communities.begin(), drawn.communities.end());
    seen[drawn.communities] += 1.0 / kDraws;
  }
  draw.look_at(0);
  draw.draw(kDraws, Random(on.random.bits()), drawn);
  draw.add_chances(tally);
  std::vector<double> marginal(kCommunities);
  for (const auto& [set, weight] : posterior) {
    const double chance = weight / total;
    EXPECT_LT(chance, 0.7);
    EXPECT_NEAR(seen[set], chance, 4.5 * std::sqrt(chance / kDraws) + 1e-4);
    for (const std::uint32_t k : set) marginal[k] += chance;
  }
  // One step from {0, 1} reaches the sets that gain, lose or exchange one community.
  double nearby = 0;
  for (const Set& set : {Set{0}, {1}, {0, 2}, {0, 3}, {1, 2}, {1, 3}, {0, 1, 2}, {0, 1, 3}})
    nearby += posterior[set] / posterior[{0, 1}];
  draw.look_at(0);
  EXPECT_NEAR(draw.odds_of_others() / nearby, 1, 1e-2);
  ASSERT_EQ(tally.size(), kCommunities + 1);
  for (const auto [community, probability] : tally)
    EXPECT_NEAR(probability, community == kNoCommunity ? posterior[{}] / total : marginal[community], 0.02);
}

TEST(SetModel, TrackedTotalsMatchARecomputationAndTheFitMatchesThePlantedRates) {
  const auto made =
      generators::generate_planted({.mu = 0.25, .overlap_fraction = 0.3, .density_spread = 1}, seed_for(1));
  Fixture on(made.graph);
  Labels first(made.graph.node_count());
  for (std::uint32_t k = 0; k < made.truth.size(); ++k) {
    for (const NodeId node : made.truth[k]) first[node] = k;
  }
  SetChain chain(on.network, NodeSets(on.labels([&](NodeId node) { return first[node]; })), on.run);
  chain.burn_in(on.random);
  std::vector<Block> blocks(made.truth.size());
  for (NodeId node = 0; node < on.network.size(); ++node) {
    for (const std::uint32_t k : chain.sets()[node])
      blocks[k] += {1, on.network.degree[node] / static_cast<double>(chain.sets()[node].size()), 0};
  }
  for (std::size_t k = 0; k < blocks.size(); ++k) {
    EXPECT_EQ(chain.model().blocks[k].size, blocks[k].size);
    EXPECT_NEAR(chain.model().blocks[k].volume, blocks[k].volume, 1e-6);
    EXPECT_NEAR(chain.model().cohesion[k], 0.73, 0.1);
  }
  EXPECT_NEAR(chain.overlapping_share(), 0.3, 0.06);
  // Repeats are dropped, mostly inside communities, which raises the background's share a little.
  EXPECT_NEAR(chain.model().chance_rate * on.network.volume, 0.27, 0.04);
}

TEST(SetModel, TheEvidencePrefersTheTruthAndAgreesWithThePartitions) {
  Fixture on(small_graph(false));
  const auto evidence = [&](const auto& label_of) {
    return cover_evidence(SetChain(on.network, NodeSets(on.labels(label_of)), on.run));
  };
  const double truth = evidence([](NodeId node) { return node % 3; });
  EXPECT_GT(truth, evidence([](NodeId node) { return node % 3 / 2; }) + 20);
  EXPECT_GT(truth, evidence([](NodeId node) { return node % 6; }) + 20);
  EXPECT_NEAR(truth, detect(small_graph(false)).evidence.value_or(0), 0.15 * truth);
}

TEST(SetModel, CountsTrianglesThatItDoesNotPredict) {
  const auto excess = [](const Graph& graph) {
    Fixture on(graph);
    return PathSample(on.network, on.random)
        .triangle_excess(SetChain(on.network, NodeSets(Labels(on.network.size())), on.run));
  };
  Random random(seed_for(4));
  EXPECT_NEAR(excess(graph_of(200, [&](NodeId, NodeId) { return random.uniform() < 0.1; })), 1, 0.15);
  // In a ring with 10 neighbours each, 2/3 of the paths close, and 9 × 9 / 2000 of a random graph's.
  EXPECT_NEAR(excess(graph_of(200, [](NodeId a, NodeId b) { return b - a <= 5 || b - a >= 195; })),
              2 / 3.0 / (81 / 2000.0), 1.5);
}

TEST(SetModel, PredictsTheTrianglesOfSmallCommunities) {
  Random random(seed_for(1));
  Fixture on(graph_of(
      1200, [&](NodeId a, NodeId b) { return random.uniform() < (a / 12 == b / 12 ? 0.7 : 0.001); }));
  const SetChain chain(on.network, NodeSets(on.labels([](NodeId node) { return node / 12; })), on.run);
  EXPECT_NEAR(PathSample(on.network, on.random).triangle_excess(chain), 1, 0.15);
}

TEST(PairModel, OneNodeBetweenTwoSmallCommunitiesIsNoSignOfOverlap) {
  Fixture on(graph_of(17, [](NodeId a, NodeId b) { return b < 16 ? a % 2 == b % 2 : a < 4; }));
  const Partition halves(on.network, on.labels([](NodeId node) { return node % 2; }));
  EXPECT_EQ(fit_pairs(halves, {}, on.run).overlap, tuning::kLeastOverlap);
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
  // A node's leaning to the other side is either the same for all, or spread widely below one half.
  const auto fit = [&](const auto& leaning_of) {
    std::vector<double> leaning(400);
    for (NodeId node = 0; node < 400; ++node) leaning[node] = leaning_of(node);
    Fixture on(graph_of(400, [&](NodeId a, NodeId b) {
      const double apart = leaning[a] * (1 - leaning[b]) + leaning[b] * (1 - leaning[a]);
      return random.uniform() < 0.3 * (a % 2 == b % 2 ? 1 - apart : apart);
    }));
    const Partition halves(on.network, on.labels([](NodeId node) { return node % 2; }));
    const Memberships memberships =
        pair_memberships(halves, fit_pairs(halves, {}, on.run), Detail::kCover, on.run);
    return std::pair(fit_pairs(halves, {}, on.run),
                     std::ranges::count_if(memberships.items(), [](const auto& own) {
                       return own.probability > 0.5;
                     }) - 400);
  };
  const auto [alike, bridges] = fit([](NodeId node) { return node < 40 ? 0.5 : 0.0; });
  EXPECT_NEAR(static_cast<double>(bridges), 40, 2);
  EXPECT_NEAR(alike.overlap, 0.1, 0.06);
  const auto [spread, few] = fit([&](NodeId) { return 0.3 * std::pow(random.uniform(), 3); });
  EXPECT_TRUE(spread.nodes_differ);
  EXPECT_LT(few, 12);
}

}  // namespace
}  // namespace mdmc::solvers
