// Rounds of merges in which several communities want the same partner.
#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>

#include "core/solvers/auto/partition/merge_split.hpp"
#include "tests/core/graphs.hpp"

namespace mdmc::solvers {
namespace {

constexpr NodeId kSize = 40;
constexpr NodeId kFragment = 4;
constexpr NodeId kFragments = 4;

/// Five cliques. The first has shed its first nodes as fragments.
class Merges : public testing::Test {
 protected:
  Labels labels() const {
    Labels labels;
    for (const NodeId node : network.original)
      labels.push_back(node < kFragments * kFragment ? node / kFragment : kFragments + node / kSize);
    return labels;
  }
  std::vector<JudgedMerge> ranked() const {
    return ranked_merges(partition, partition.objective().values(partition.clustering()));
  }
  NodeId place_of(NodeId node) const {
    return static_cast<NodeId>(std::ranges::find(network.original, node) - network.original.begin());
  }

  Random random{seed_for(1)};
  Network network{graph_of(5 * kSize, [](NodeId a, NodeId b) { return a / kSize == b / kSize; }), random};
  Partition partition{network, labels()};
};

TEST_F(Merges, AllFragmentsJoinInOneRoundWithTheLinksAmongThem) {
  EXPECT_EQ(merge_communities(partition, {}), kFragments);
  ASSERT_EQ(partition.count(), 5U);
  for (const Block& block : partition.blocks()) {
    EXPECT_EQ(block.size, kSize);
    EXPECT_EQ(block.links, kSize * (kSize - 1) / 2);
  }
}

TEST_F(Merges, TwoFixedFragmentsDoNotMeetInAThirdCommunity) {
  partition.hold(place_of(0), INFINITY);
  partition.hold(place_of(kFragment), INFINITY);
  EXPECT_EQ(merge_communities(partition, {}), kFragments - 1);
  EXPECT_NE(partition.labels()[place_of(0)], partition.labels()[place_of(kFragment)]);
}

TEST_F(Merges, ACapHoldsForAllThatJoinTogether) {
  EXPECT_EQ(compatible_merges(partition, ranked(), {}, kSize).size(), kFragments);
  EXPECT_EQ(compatible_merges(partition, ranked(), {}, kSize - 1).size(), kFragments - 1);
}

TEST_F(Merges, ASmallGainWaitsForTheNextRound) {
  const std::vector<JudgedMerge> merges{{1, {0, kFragments}}, {1, {1, kFragments}}};
  EXPECT_EQ(compatible_merges(partition, merges, {}).size(), 1U);
  EXPECT_EQ(compatible_merges(partition, merges, {.least = 2}).size(), 2U);
}

}  // namespace
}  // namespace mdmc::solvers
