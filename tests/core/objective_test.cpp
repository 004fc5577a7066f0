// A term that the search has never heard of, as docs/architecture.md describes adding one.
#include <gtest/gtest.h>

#include <algorithm>
#include <numeric>

#include "core/solvers/auto/partition/merge_split.hpp"
#include "core/solvers/auto/partition/search.hpp"
#include "tests/core/graphs.hpp"

namespace mdmc::solvers {

MakeTerm make_partition_prior, make_link_term;

namespace {

constexpr double kCost = 3;

std::size_t colour_of(const Network& network, NodeId node) { return network.original[node] % 2; }

/// Charges for each pair of an odd and an even node in one community.
class ColourTerm final : public Term {
 public:
  std::unique_ptr<Term> clone() const override { return std::make_unique<ColourTerm>(*this); }

  void add_gains(const Clustering& now, Offers& offers) const override {
    offers.for_each_choice([&](const NodeOffers& own) {
      for (std::size_t at = 0; at < own.gains.size(); ++at)
        own.gains[at] -=
            static_cast<float>(kCost * counts_[own.communities[at]][1 - colour_of(*now.network, own.node)]);
    });
  }

  void add_values(const Clustering& /*now*/, std::span<double> by_community,
                  double& /*shared*/) const override {
    for (std::size_t at = 0; at < by_community.size(); ++at) by_community[at] += value_of(counts_[at]);
  }
  void add_merged(const Clustering& /*now*/, std::span<const NodeId> /*members*/,
                  std::span<const Merge> merges, std::span<NewValues> values) const override {
    for (std::size_t at = 0; at < merges.size(); ++at) {
      const Counts& own = counts_[merges[at].community];
      const Counts& partner = counts_[merges[at].partner];
      values[at].communities[0] += value_of({own[0] + partner[0], own[1] + partner[1]});
    }
  }
  void add_split(const Clustering& now, std::span<const NodeId> order, std::span<const Cut> cuts,
                 std::span<NewValues> values) const override {
    const Counts& whole = counts_[now.labels[order.front()]];
    for (std::size_t at = 0; at < cuts.size(); ++at) {
      Counts left{};
      for (const NodeId node : order.first(static_cast<std::size_t>(cuts[at].left.size)))
        ++left[colour_of(*now.network, node)];
      values[at].communities[0] += value_of(left);
      values[at].communities[1] += value_of({whole[0] - left[0], whole[1] - left[1]});
    }
  }
  double baseline(const Clustering& /*now*/) const override { return 0; }

  void move(const Clustering& before, std::span<const NodeMove> moves) override {
    for (const NodeMove& move : moves) {
      --counts_[before.labels[move.node]][colour_of(*before.network, move.node)];
      ++counts_[move.community][colour_of(*before.network, move.node)];
    }
  }
  void recount(const Clustering& now) override {
    counts_.assign(now.blocks.size(), {});
    for (NodeId node = 0; node < now.labels.size(); ++node)
      ++counts_[now.labels[node]][colour_of(*now.network, node)];
  }
  void refit(const Clustering& /*now*/) override {}

 private:
  using Counts = std::array<double, 2>;
  static double value_of(const Counts& counts) { return -kCost * counts[0] * counts[1]; }

  std::vector<Counts> counts_;
};

std::unique_ptr<Term> make_colour_term(const Network& /*network*/) { return std::make_unique<ColourTerm>(); }

constexpr std::array kColourAlone{make_colour_term};
constexpr std::array kWithColour{make_partition_prior, make_link_term, make_colour_term};

double plain_colour_value(const Partition& partition) {
  double value = 0;
  for (NodeId a = 0; a < partition.labels().size(); ++a) {
    for (NodeId b = 0; b < a; ++b) {
      const bool mixed = colour_of(partition.network(), a) != colour_of(partition.network(), b);
      value -= mixed && partition.labels()[a] == partition.labels()[b] ? kCost : 0;
    }
  }
  return value;
}

double tracked_value(const Partition& partition) {
  const Values values = partition.objective().values(partition.clustering());
  return std::accumulate(values.by_community.begin(), values.by_community.end(), values.shared);
}

TEST(Objective, AnAddedTermsTrackedValueMatchesARecomputation) {
  Random random(seed_for(1));
  const Network network(small_graph(false), random);
  Labels labels(network.size());
  for (std::uint32_t& label : labels) label = random.below(4);
  Partition partition(network, labels, kColourAlone);
  const double at_first = tracked_value(partition);
  EXPECT_EQ(at_first, plain_colour_value(partition));
  // No community empties, so nothing is counted anew.
  partition.sweep(0.05F, true, random);
  partition.refit();
  EXPECT_GT(tracked_value(partition), at_first);
  EXPECT_EQ(tracked_value(partition), plain_colour_value(partition));
  ASSERT_EQ(merge_communities(partition, {1, 1}), 1U);
  EXPECT_EQ(tracked_value(partition), plain_colour_value(partition));
  ASSERT_EQ(split_communities(partition, {1, 1}, random), 1U);
  EXPECT_EQ(tracked_value(partition), plain_colour_value(partition));
}

// The fused pairs are more than one turn tries.
TEST(Objective, SplitsGoOnWhileTheLargestCommunitiesGain) {
  constexpr NodeId kCliques = 3000;
  constexpr NodeId kSize = 8;
  constexpr NodeId kFused = 1400;
  std::vector<Link> links;
  for (NodeId node = 0; node < kCliques * kSize; ++node) {
    for (NodeId other = node / kSize * kSize; other < node; ++other) links.push_back({other, node});
    if (node > 0 && node % kSize == 0) links.push_back({node - 1, node});
  }
  Random random(seed_for(1));
  const Network network(Graph(std::size_t{kCliques} * kSize, links), random);
  Labels labels;
  for (const NodeId node : network.original)
    labels.push_back(node / kSize | (node / kSize < kFused ? 1U : 0U));
  Partition partition(network, labels);
  EXPECT_GT(split_largest_first(partition, random), 0.95 * kFused / 2);
}

// Returns how many nodes the partition passes over.
std::size_t check_border_and_totals(const Partition& partition) {
  const Labels& labels = partition.labels();
  const Lists<NodeId> border = partition.border_members();
  std::vector<Block> blocks(partition.count());
  for (NodeId node = 0; node < labels.size(); ++node) {
    blocks[labels[node]] += {1, partition.network().degree[node], 0};
    for (const Neighbour& other : partition.network().neighbours[node]) {
      blocks[labels[node]].links += labels[other.node] == labels[node] ? 0.5 : 0;
      EXPECT_TRUE(labels[other.node] == labels[node] || std::ranges::count(border[labels[node]], node) == 1);
    }
  }
  for (std::size_t at = 0; at < blocks.size(); ++at) {
    const Block gap = blocks[at] - partition.blocks()[at];
    EXPECT_LT(std::abs(gap.size) + std::abs(gap.volume) + std::abs(gap.links), 1e-6);
  }
  return labels.size() - border.items().size();
}

TEST(Objective, OnlyNodesWithoutOutsideLinksArePassedOver) {
  Random random(seed_for(1));
  const Network network(
      graph_of(600, [&](NodeId a, NodeId b) { return random.uniform() < (a / 20 == b / 20 ? 0.25 : 0.001); }),
      random);
  Partition partition(network, singletons(network.size()));
  std::size_t most_passed_over = 0;
  for (int round = 0; round < 12; ++round) {
    partition.wake_all();
    partition.sweep(1, false, random);
    partition.refit();
    most_passed_over = std::max(most_passed_over, check_border_and_totals(partition));
    merge_communities(partition, {5, 20});
    check_border_and_totals(partition);
    ASSERT_EQ(split_communities(partition, {3, 3}, random), 3U);
    check_border_and_totals(partition);
  }
  EXPECT_GT(most_passed_over, 100U);
  EXPECT_GT(check_border_and_totals(partition.relabelled(partition.labels())), 100U);
  EXPECT_EQ(check_border_and_totals(Partition(network, partition.labels(), kWithColour)), 0U);
}

TEST(Objective, TheSearchFollowsAnAddedTerm) {
  Random random(seed_for(1));
  const Network network(graph_of(60, [](NodeId a, NodeId b) { return a / 20 == b / 20 || b == a + 20; }),
                        random);
  const Options options;
  const Hooks hooks;
  solvers::Run run(options, hooks);
  const auto search = [&](TermTable terms) {
    return search_partition(network, run, random, terms).partition;
  };
  EXPECT_EQ(search(default_terms()).count(), 3U);
  const Partition coloured = search(kWithColour);
  EXPECT_EQ(coloured.count(), 6U);
  EXPECT_EQ(plain_colour_value(coloured), 0);
}

}  // namespace
}  // namespace mdmc::solvers
