// A sum in single precision stops growing at 2²⁴, which the links of one community can exceed.
#include <gtest/gtest.h>

#include <algorithm>

#include "core/solvers/auto/cover/pairs/outside_links.hpp"
#include "core/solvers/auto/levels/resolution.hpp"
#include "core/solvers/auto/partition/merge_split.hpp"
#include "core/support/special.hpp"
#include "harness/api/notices.hpp"

namespace mdmc::solvers {
namespace {

/// Even nodes form one community and odd ones another. Each node has one link, to the other side. One link
/// counts 2²⁴, and stands for that many.
struct LargeSums : testing::Test {
  static constexpr NodeId kPairs = 4000;
  static constexpr double kHeavy = 1 << 24;
  static constexpr double kBetween = kHeavy + kPairs - 1;

  static std::vector<Link> pairs() {
    std::vector<Link> links;
    for (NodeId pair = 0; pair < kPairs; ++pair)
      links.push_back({2 * pair, 2 * pair + 1, pair == 0 ? kHeavy : 1});
    return links;
  }
  Labels sides() const {
    Labels labels;
    for (const NodeId node : network.original) labels.push_back(node % 2);
    return labels;
  }

  Random random{1};
  Network network{2 * kPairs, pairs(), random};
};

TEST_F(LargeSums, AMergeCountsAllLinks) {
  Partition partition(network, sides());
  ASSERT_EQ(merge_communities(partition, {1, 1}), 1U);
  EXPECT_EQ(partition.blocks()[0].links, kBetween);
}

TEST_F(LargeSums, AContractionCountsAllLinks) {
  const GroupGraph graph = Grouping(network).between(sides());
  for (const Neighbour& other : graph.neighbours.items()) EXPECT_NEAR(other.weight, kBetween, 2);
}

TEST_F(LargeSums, ThePairModelCountsAllLinks) {
  const Partition partition(network, sides());
  for_outside_links(partition, partition.members(), [&](NodeId node, const std::vector<OutsideLinks>& links) {
    const double between = kBetween - network.degree[node];
    EXPECT_NEAR(links.at(0).share, between / (between + 1), 1e-4);
  });
}

TEST(HugeHub, ThePapersSolversWarnOfIt) {
  const auto doubts = [](NodeId leaves) {
    std::vector<Link> links(leaves);
    for (NodeId leaf = 0; leaf < leaves; ++leaf) links[leaf] = {0, leaf + 1};
    const Graph star(leaves + 1, std::move(links));
    return std::ranges::count(harness::notices_of(star, {.solver = Solver::kEm}, {}),
                              harness::NoticeKind::kDoubt, &harness::Notice::kind);
  };
  EXPECT_EQ(doubts(1000), 0);
  EXPECT_EQ(doubts(1U << 24U), 1);
}

// The links of one node, more than 2²⁴ to each of two communities.
TEST(HugeHub, AllOfItsLinksAreCounted) {
  constexpr std::size_t kEach = (1U << 24U) + (1U << 20U);
  std::vector<Neighbour> links(2 * kEach, {0, 1});
  std::fill_n(links.begin(), kEach, Neighbour{1, 1});
  SparseSums<float> sums(2);
  EXPECT_EQ(add_outside_links(links, {0, 1}, 0, sums), kEach);
  EXPECT_EQ(sums[1], kEach);

  std::vector<Neighbour> room;
  std::array<float, 2> sampled{};
  for (const auto [node, weight] : summable(links, room)) sampled.at(node) += weight;
  for (const float sum : sampled) EXPECT_NEAR(sum / kEach, 1, 0.01);
}

// It is multiplied by the number of all pairs.
TEST(Special, TheLogarithmOfOnePlusATinyShareKeepsItsDigits) {
  for (int power = -70; power < 0; ++power) {
    for (const double share : {std::ldexp(1.3, power), std::ldexp(-1.3, power), std::ldexp(1.3, -power)})
      EXPECT_NEAR(log_one_plus(share) / std::log1p(share), 1, 1e-14);
  }
}

}  // namespace
}  // namespace mdmc::solvers
