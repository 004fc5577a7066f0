// Graphs of many kinds whose answer anyone can see, drawn at random. `auto` must get them right with no
// options.
#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>
#include <numbers>
#include <numeric>

#include "generators/lfr.hpp"
#include "mdmc/mdmc.hpp"
#include "tests/core/graphs.hpp"

namespace mdmc {
namespace {

class Draw {
 public:
  explicit Draw(std::uint64_t seed) : random_(seed) {}

  double between(double least, double most) { return least + (most - least) * random_.uniform(); }
  bool chance(double probability) { return random_.uniform() < probability; }
  double normal() {
    const double radius = std::sqrt(-2 * std::log(1 - random_.uniform()));
    return radius * std::cos(2 * std::numbers::pi * random_.uniform());
  }
  double heavy_tailed() { return std::exp(2.5 * normal()); }

  /// Deals the nodes to so many groups, of about this size.
  void deal(std::uint32_t count, double size) {
    for (std::uint32_t own = 0; own < count; ++own)
      group_.insert(group_.end(), static_cast<std::size_t>(size * between(1, 1.5)), own);
    random_.shuffle(group_);
  }
  void deal_some(double least_size, double most_size) {
    const std::uint32_t count = 3 + random_.below(3);
    deal(count, between(least_size, most_size));
  }
  NodeId nodes() const { return static_cast<NodeId>(group_.size()); }
  Cover truth() const {
    Cover cover(1 + std::ranges::max(group_));
    for (NodeId node = 0; node < nodes(); ++node) cover[group_[node]].push_back(node);
    return cover;
  }

  /// `weight(same)` gives a pair's weight, or 0 for no link. With `two_modes`, only even and odd nodes meet.
  template <class Weight>
  Graph graph(const Weight& weight, bool two_modes = false) {
    return graph_of(nodes(), [&](NodeId a, NodeId b) {
      return two_modes && a % 2 == b % 2 ? 0 : weight(group_[a] == group_[b]);
    });
  }

  /// Of series that follow their group's factor and, with this strength, one that is common to all.
  Graph correlations(double common) {
    constexpr std::size_t kLength = 300;
    std::vector<std::vector<double>> factors(truth().size() + 1, std::vector<double>(kLength));
    for (std::vector<double>& factor : factors) std::ranges::generate(factor, [&] { return normal(); });
    std::vector<std::vector<double>> series(nodes(), std::vector<double>(kLength));
    for (NodeId node = 0; node < nodes(); ++node) {
      for (std::size_t at = 0; at < kLength; ++at)
        series[node][at] = factors[group_[node]][at] + common * factors.back()[at] + normal();
    }
    const auto dot = [&](NodeId a, NodeId b) {
      return std::inner_product(series[a].begin(), series[a].end(), series[b].begin(), 0.0);
    };
    return graph_of(nodes(),
                    [&](NodeId a, NodeId b) { return dot(a, b) / std::sqrt(dot(a, a) * dot(b, b)); });
  }

  /// Poisson counts, in proportion to the activities of both nodes, and higher by half inside a group.
  /// With `two_modes`, only even and odd nodes meet.
  Graph counts(double mean, double spread_of_activity, bool two_modes) {
    std::vector<double> activity(nodes());
    std::ranges::generate(activity, [&] { return std::exp(spread_of_activity * normal()); });
    return graph_of(nodes(), [&](NodeId a, NodeId b) {
      double count = 0;
      if (two_modes && a % 2 == b % 2) return count;
      double time = mean * activity[a] * activity[b] * (group_[a] == group_[b] ? 1.5 : 1);
      while ((time += std::log(1 - random_.uniform())) > 0) ++count;
      return count;
    });
  }

 private:
  Random random_;
  std::vector<std::uint32_t> group_;
};

struct Kind {
  const char* name;
  Graph (*make)(Draw&);
  std::vector<WeightUse> uses;
};

std::ostream& operator<<(std::ostream& out, const Kind& kind) { return out << kind.name; }

const std::vector<Kind> kKinds{
    {"dense",
     [](Draw& draw) {
       draw.deal_some(40, 60);
       return draw.graph([&](bool same) { return draw.chance(same ? 0.8 : 0.4); });
     },
     {WeightUse::kNone}},
    {"fairly_dense",
     [](Draw& draw) {
       draw.deal(4, 60);
       return draw.graph([&](bool same) { return draw.chance(same ? 0.4 : 0.14); });
     },
     {WeightUse::kNone}},
    {"weak_blocks",
     [](Draw& draw) {
       draw.deal(12, 50);
       return draw.graph([&](bool same) { return draw.chance(same ? 0.38 : 0.12); });
     },
     {WeightUse::kNone}},
    {"small_cliques_with_random_weights",
     [](Draw& draw) {
       draw.deal(2, 8);
       return draw.graph([&](bool same) { return same || draw.chance(0.15) ? draw.heavy_tailed() : 0; });
     },
     {WeightUse::kIgnored, WeightUse::kOwnModel, WeightUse::kCounts}},
    {"many_small_blocks",
     [](Draw& draw) {
       draw.deal(30, 5);
       return draw.graph([&](bool same) { return (same ? 1 : 0.4) + draw.between(-0.1, 0.1); });
     },
     {WeightUse::kOwnModel, WeightUse::kStrongest}},
    {"dense_with_random_weights",
     [](Draw& draw) {
       draw.deal_some(40, 50);
       return draw.graph([&](bool same) { return draw.chance(same ? 0.9 : 0.5) ? draw.heavy_tailed() : 0; });
     },
     {WeightUse::kIgnored}},
    {"dense_two_mode_with_random_weights",
     [](Draw& draw) {
       draw.deal(3, 30);
       return draw.graph([&](bool same) { return draw.chance(same ? 0.95 : 0.4) ? draw.heavy_tailed() : 0; },
                         true);
     },
     {WeightUse::kIgnored}},
    {"complete",
     [](Draw& draw) {
       draw.deal_some(6, 40);
       return draw.graph([&](bool same) { return (same ? 1 : 0.5) + draw.between(-0.1, 0.1); });
     },
     {WeightUse::kOwnModel, WeightUse::kStrongest}},
    {"complete_with_much_noise",
     [](Draw& draw) {
       draw.deal_some(40, 50);
       return draw.graph([&](bool same) { return (same ? 11 : 10) + draw.normal(); });
     },
     {WeightUse::kOwnModel}},
    {"correlations",
     [](Draw& draw) {
       draw.deal_some(15, 40);
       return draw.correlations(1);
     },
     {WeightUse::kOwnModel, WeightUse::kStrongest}},
    {"signed_correlations",
     [](Draw& draw) {
       draw.deal_some(15, 40);
       return draw.correlations(0);
     },
     {WeightUse::kOwnModel, WeightUse::kStrongest}},
    {"sparse_with_random_weights",
     [](Draw& draw) {
       draw.deal(8, 40);
       return draw.graph([&](bool same) { return draw.chance(same ? 0.3 : 0.01) ? draw.heavy_tailed() : 0; });
     },
     {WeightUse::kIgnored}},
    {"weights_alone",
     [](Draw& draw) {
       draw.deal_some(40, 60);
       return draw.graph(
           [&](bool same) { return draw.chance(0.25) ? (same ? 5 : 1) * draw.between(1, 2) : 0; });
     },
     {WeightUse::kOwnModel}},
    {"counts_of_busy_and_quiet_nodes",
     [](Draw& draw) {
       draw.deal(4, 40);
       return draw.counts(100, 1, false);
     },
     {WeightUse::kExcess}},
    {"two_mode_counts",
     [](Draw& draw) {
       draw.deal_some(40, 60);
       return draw.counts(100, 0.7, true);
     },
     {WeightUse::kExcess}},
    {"random_counts",
     [](Draw& draw) {
       draw.deal(1, 200);
       return draw.counts(0.8, 0.3, false);
     },
     {}},
    // The positive links are the same inside and between, so only repulsion can tell.
    {"repulsion_alone",
     [](Draw& draw) {
       draw.deal(2, 80);
       return draw.graph([&](bool same) {
         return draw.chance(0.1) ? 1 : !same && draw.chance(0.3) ? -1 : 0;
       });
     },
     {WeightUse::kNone}},
    {"random_with_heavy_tails",
     [](Draw& draw) {
       draw.deal(1, 300);
       return draw.graph([&](bool /*same*/) { return draw.chance(0.05) ? draw.heavy_tailed() : 0; });
     },
     {}},
    {"random_and_signed",
     [](Draw& draw) {
       draw.deal(1, 200);
       return draw.graph([&](bool /*same*/) { return draw.chance(0.1) ? draw.normal() : 0; });
     },
     {}},
    {"complete_and_random",
     [](Draw& draw) {
       draw.deal(1, draw.between(30, 120));
       return draw.graph([&](bool /*same*/) { return draw.heavy_tailed(); });
     },
     {}},
    // Some nodes have heavier links than others, to everyone alike.
    {"complete_with_strong_nodes",
     [](Draw& draw) {
       draw.deal(1, 100);
       std::vector<double> strength(draw.nodes());
       std::ranges::generate(strength, [&] { return draw.normal(); });
       return graph_of(draw.nodes(), [&](NodeId a, NodeId b) {
         return std::exp(strength[a] + strength[b] + draw.normal());
       });
     },
     {}},
};

class Kinds : public testing::TestWithParam<Kind> {};

TEST_P(Kinds, AreRightWithNoOptions) {
  constexpr int kGraphs = 6;
  int right = 0;
  for (int made = 0; made < kGraphs; ++made) {
    Draw draw(seed_for(made));
    const Result result = detect(GetParam().make(draw));
    const bool used_rightly = std::ranges::count(GetParam().uses, result.weight_use) == 1;
    right += draw.truth().size() == 1 ? !result.structure_found && result.cover.size() == 1
                                      : overlapping_nmi(result.cover, draw.truth()).max > 0.9 && used_rightly;
  }
  EXPECT_GE(right, kGraphs - 1);
}

TEST_P(Kinds, DoNotDependOnTheScaleOfTheWeights) {
  Draw draw(seed_for(1));
  const Graph graph = GetParam().make(draw);
  const Result plain = detect(graph);
  for (const double factor : {3.7e-200, 1e150}) {
    std::vector<Link> links(graph.links().begin(), graph.links().end());
    for (Link& link : links) link.weight *= factor;
    const Result scaled = detect(Graph(graph.node_count(), links));
    EXPECT_EQ(scaled.cover, plain.cover);
    EXPECT_EQ(scaled.evidence, plain.evidence);
  }
}

INSTANTIATE_TEST_SUITE_P(Auto, Kinds, testing::ValuesIn(kKinds), testing::PrintToStringParamName());

Graph square_lattice() {
  return graph_of(1600, [](NodeId a, NodeId b) { return b == a + 40 || (b == a + 1 && b % 40 != 0); });
}

TEST(Sides, ASquareTableHasThemAndALatticeHasNone) {
  EXPECT_EQ(two_sides(graph_of(40, [](NodeId a, NodeId b) { return a < 20 && b >= 20; })).size(), 40U);
  EXPECT_TRUE(two_sides(square_lattice()).empty());
}

bool doubts(const Result& result, Doubt doubt) { return std::ranges::count(result.doubts, doubt) == 1; }

TEST(Doubts, NoneWhereTheAnswerIsPlainAndSomeWhereItIsNot) {
  EXPECT_TRUE(detect(generators::generate_lfr({.mu = 0.3}, seed_for(1)).graph).doubts.empty());
  Draw draw(seed_for(1));
  draw.deal(1, 300);
  const Result forced = detect(draw.graph([&](bool) { return draw.chance(0.5); }), {.communities = 4});
  EXPECT_TRUE(doubts(forced, Doubt::kLowModularity));
  EXPECT_TRUE(doubts(forced, Doubt::kRestartsDisagree));
  EXPECT_TRUE(doubts(forced, Doubt::kTooManyAsked));
  EXPECT_EQ(forced.supported_communities, 1U);
}

TEST(Doubts, ALatticeDoesNotFitAndHasNoOverlaps) {
  const Graph lattice = square_lattice();
  const Result result = detect(lattice, {.seed = seed_for(1)});
  EXPECT_TRUE(doubts(result, Doubt::kNoTriangles));
  for (const Level& level : result.levels) EXPECT_EQ(quality(lattice, level.cover).whole.overlap, 0);
}

TEST(Doubts, StructureInASmallComponentAloneIsSaidToBeSo) {
  Draw draw(seed_for(1));
  const Result result = detect(graph_of(430, [&](NodeId a, NodeId b) {
    return b < 400 ? draw.chance(0.04) : a >= 400 && (a / 10 == b / 10 || (b == a + 10 && a % 10 == 0));
  }));
  EXPECT_EQ(result.cover.size(), 4U);
  EXPECT_TRUE(result.structure_found);
  EXPECT_TRUE(doubts(result, Doubt::kLargestUnstructured));
}

// Around a hub only one merge is possible in each round.
TEST(Auto, TheWorkOnAStarGrowsWithItsLinksAlone) {
  std::vector<Link> links;
  for (NodeId leaf = 1; leaf <= 20'000; ++leaf) links.push_back({0, leaf});
  const Graph star(links.size() + 1, links);
  EXPECT_EQ(detect(star).cover.size(), 1U);
  for (const std::size_t count : {0U, 2U})
    EXPECT_LT(detect(star, {.communities = count}).link_updates, 2000 * links.size());
}

}  // namespace
}  // namespace mdmc
