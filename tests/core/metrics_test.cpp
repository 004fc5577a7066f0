#include "mdmc/metrics.hpp"

#include <gtest/gtest.h>

#include <fstream>
#include <map>
#include <nlohmann/json.hpp>

#include "core/support/random.hpp"

namespace mdmc {
namespace {

TEST(Metrics, MatchMcDaidsProgram) {
  const auto cases = nlohmann::json::parse(std::ifstream(MDMC_SOURCE "/tests/data/overlap_scores.json"));
  ASSERT_EQ(cases.size(), 20U);
  for (const auto& expected : cases) {
    const Cover a = expected["a"];
    const Cover b = expected["b"];
    const OverlappingNmi score = overlapping_nmi(a, b);
    EXPECT_NEAR(score.max, expected["onmi_max"].get<double>(), 1e-5);
    EXPECT_NEAR(score.lfk, expected["onmi_lfk"].get<double>(), 1e-5);
    EXPECT_NEAR(score.sum, expected["onmi_sum"].get<double>(), 1e-5);
    EXPECT_NEAR(omega(a, b), expected["omega"].get<double>(), 1e-5);
  }
}

TEST(Metrics, OmegaMatchesACountOverAllPairs) {
  constexpr NodeId kNodes = 200;
  Random random(4);
  std::vector<Cover> covers(2, Cover(90));
  std::vector<std::map<std::pair<NodeId, NodeId>, int>> shared(2);
  for (std::size_t side = 0; side < 2; ++side) {
    for (std::size_t k = 0; k < 90; ++k) {
      for (NodeId node = 0; node < kNodes; ++node) {
        if (k == node % 2 || random.uniform() < (k < 2 ? 0.3 : 0.02)) covers[side][k].push_back(node);
      }
      for (const NodeId a : covers[side][k]) {
        for (const NodeId b : covers[side][k]) ++shared[side][{a, b}];
      }
    }
  }
  std::map<int, double> first;
  std::map<int, double> second;
  double observed = 0;
  const double pair_share = 2.0 / (kNodes * (kNodes - 1));
  for (NodeId a = 0; a < kNodes; ++a) {
    for (NodeId b = 0; b < a; ++b) {
      first[shared[0][{a, b}]] += pair_share;
      second[shared[1][{a, b}]] += pair_share;
      observed += shared[0][{a, b}] == shared[1][{a, b}] ? pair_share : 0;
    }
  }
  double expected = 0;
  for (const auto& [count, share] : first) expected += share * second[count];
  EXPECT_NEAR(omega(covers[0], covers[1]), (observed - expected) / (1 - expected), 1e-9);
}

TEST(Metrics, EdgeCasesAreNumbers) {
  const Cover whole{{1, 2, 3}};
  EXPECT_EQ(overlapping_nmi(whole, {{3, 2, 1, 1}, {}}).lfk, 1);
  EXPECT_EQ(omega({{7}}, {{7}}), 1);
  EXPECT_EQ(nmi(whole, whole), 1);
  EXPECT_NEAR(overlapping_nmi(whole, {{1}, {2, 3}}).max, 0, 1e-12);
  EXPECT_EQ(overlapping_nmi({}, whole).max + omega({}, {}) + best_match_f1(whole, {}), 0);
  EXPECT_FALSE(nmi({{1, 2}, {2, 3}}, whole));
}

TEST(Metrics, MatchValuesWorkedOutOnPaper) {
  const Cover found{{0, 1, 2}, {3}};
  const Cover truth{{0, 1}, {2, 3}};
  EXPECT_NEAR(nmi(found, truth).value_or(0), 2 * (0.811278 + 1 - 1.5) / 1.811278, 1e-6);  // entropies in bits
  EXPECT_NEAR(best_match_f1(found, truth), (0.8 + 2.0 / 3) / 2, 1e-12);
  const std::vector<Match> matches = match_communities({{0, 1, 2}, {3}, {1, 2}}, truth);
  EXPECT_EQ(matches[0].community, 0U);
  EXPECT_EQ(matches[1].community, 1U);
  EXPECT_FALSE(matches[2].community);
}

}  // namespace
}  // namespace mdmc
