// The work that threads share, against plain loops.
#include <gtest/gtest.h>

#include <algorithm>
#include <array>
#include <numeric>
#include <set>
#include <stdexcept>

#include "core/graph/label_order.hpp"
#include "core/graph/structure.hpp"
#include "core/solvers/auto/colouring.hpp"
#include "core/solvers/auto/cover/sampler.hpp"
#include "core/solvers/auto/labels.hpp"
#include "core/solvers/auto/partition/partition.hpp"
#include "core/solvers/auto/passes/connected.hpp"
#include "core/support/relay.hpp"
#include "core/support/sparse_sums.hpp"
#include "tests/core/fixture.hpp"
#include "tests/core/graphs.hpp"
#include "tests/core/threads.hpp"

namespace mdmc {
namespace {

Graph random_graph(NodeId nodes, std::size_t link_count) {
  Random random(seed_for(1));
  std::set<std::pair<NodeId, NodeId>> pairs;
  while (pairs.size() < link_count) {
    const NodeId node = 1 + random.below(nodes - 1);
    pairs.emplace(random.below(node), node);
  }
  std::vector<Link> links;
  for (const auto& [source, target] : pairs) links.push_back({source, target});
  return {nodes, links};
}

TEST(Threads, ListsHoldWhatAPlainLoopPutsInThem) {
  Random random(seed_for(1));
  for (const std::size_t list_count : {1, 700, 200'000}) {
    std::vector<std::uint32_t> list_of(100'000);
    std::vector<std::vector<std::uint32_t>> plain(list_count);
    for (std::uint32_t item = 0; item < list_of.size(); ++item)
      plain[list_of[item] = random.below(list_count)].push_back(item);
    on_one_and_eight_threads([&] {
      using Numbers = Lists<std::uint32_t>;
      const Numbers grouped = Numbers::grouped(
          list_count, list_of.size(), [&](std::uint32_t item) { return std::pair(list_of[item], item); });
      const Numbers filled = Numbers::filled(list_count, [&](std::size_t list, Numbers& lists) {
        for (const std::uint32_t item : plain[list]) lists.push(item);
      });
      const Numbers blank =
          Numbers::with_lengths(list_count, [&](std::size_t list) { return plain[list].size(); });
      for (std::size_t list = 0; list < list_count; ++list) {
        ASSERT_TRUE(std::ranges::equal(grouped[list], plain[list]) &&
                    std::ranges::equal(filled[list], plain[list]));
        ASSERT_EQ(blank[list].size(), plain[list].size());
      }
      const auto like_the_last = [&](std::size_t item) { return list_of[item] == list_of.back(); };
      EXPECT_EQ(indices_where(list_of.size(), like_the_last), plain[list_of.back()]);
      EXPECT_EQ(first_index_where(list_of.size(), like_the_last), plain[list_of.back()].front());
    });
  }
}

TEST(Threads, ARenumberedCoverHasEachMemberOnceAndInOrder) {
  Random random(seed_for(1));
  std::vector<NodeId> becomes(100'000);
  for (NodeId& node : becomes) node = random.below(becomes.size());
  Cover cover;
  Cover plain;
  for (const std::size_t size : {0, 1, 5, 30, 3000, 200'000}) {
    std::set<NodeId> expected;
    for (NodeId& node : cover.emplace_back(size))
      expected.insert(becomes[node = random.below(std::min(size, becomes.size()))]);
    plain.emplace_back(expected.begin(), expected.end());
  }
  on_one_and_eight_threads([&] { EXPECT_EQ(with_nodes_renumbered(cover, becomes), plain); });
}

TEST(SparseSums, AddingSeveralAtOnceIsAddingOneByOne) {
  Random random(seed_for(1));
  for (std::size_t count = 0; count < 40; ++count) {
    std::vector<std::pair<std::uint32_t, float>> terms(count);
    SparseSums<float> singly(12);
    SparseSums<float> together(12);
    for (auto& [key, amount] : terms)
      singly.add(key = random.below(12), amount = static_cast<float>(1 + random.uniform()));
    together.add_all(std::span(std::as_const(terms)).first(count / 3));
    together.add_all(std::span(std::as_const(terms)).subspan(count / 3));
    ASSERT_TRUE(std::ranges::equal(together.keys(), singly.keys()));
    for (std::uint32_t key = 0; key < 12; ++key) ASSERT_EQ(together[key], singly[key]);
  }
}

TEST(Threads, ARelayEndsEachRoundBeforeTheNextAndPassesOnAFailure) {
  std::vector<std::uint32_t> starts{0};
  while (starts.size() <= 300) starts.push_back(starts.back() + 1 + starts.size() % 7 * 300);
  const auto least = [](std::size_t /*round*/) { return std::size_t{3}; };
  on_one_and_eight_threads([&] {
    std::size_t finished = 0;
    std::vector<std::size_t> seen(
        starts.back());  // one more than the rounds that were finished, for each visit
    const auto make_work = [&] {
      return [&](std::size_t /*round*/, std::uint32_t first, std::uint32_t last) {
        for (std::uint32_t item = first; item < last; ++item) seen[item] += finished + 1;
      };
    };
    Relay(starts, 8).run(least, make_work, [&](std::size_t round) {
      EXPECT_EQ(finished++, round);
      EXPECT_TRUE(std::all_of(&seen[starts[round]], seen.data() + starts[round + 1],
                              [&](std::size_t mark) { return mark == finished; }));
    });
    EXPECT_EQ(finished, 300U);
    const auto fail_late = [](std::size_t round) {
      if (round == 200) throw std::length_error("full");
    };
    EXPECT_THROW(Relay(starts, 8).run(least, make_work, fail_late), std::length_error);
  });
}

TEST(Threads, WhatARelaySharesIsDoneOnceBeforeItGoesOn) {
  const solvers::Labels starts = solvers::singletons(2000);
  on_one_and_eight_threads([&] {
    Relay relay(starts, 8);
    std::vector<std::size_t> done(9);
    const auto make_work = [] { return [](std::size_t /*round*/, std::uint32_t, std::uint32_t) {}; };
    relay.run([](std::size_t /*round*/) { return std::size_t{1}; }, make_work,
              [&](std::size_t round) {
                relay.share(done.size(), [&](std::size_t task) { ++done[task]; });
                EXPECT_EQ(done, std::vector(done.size(), round + 1));
              });
  });
}

TEST(Threads, ComponentsAreThoseOfSpreadingTheLeastNode) {
  const Graph graph = random_graph(60'000, 40'000);
  std::vector<NodeId> least = solvers::singletons(graph.node_count());
  for (std::vector<NodeId> before; before != least;) {
    before = least;
    for (const Link& link : graph.links())
      least[link.source] = least[link.target] = std::min(least[link.source], least[link.target]);
  }
  on_one_and_eight_threads([&] { EXPECT_TRUE(component_roots(graph) == least); });
}

TEST(Threads, ConnectedPiecesAreThoseOfSpreadingTheLeastNodeWithinALabel) {
  Random random(seed_for(1));
  const solvers::Network network(random_graph(60'000, 120'000), random);
  solvers::Labels labels(network.size());
  for (std::uint32_t& label : labels) label = std::array{0U, 1U, solvers::kNoLabel}[random.below(3)];
  solvers::Labels least = solvers::singletons(labels.size());
  for (solvers::Labels before; before != least;) {
    before = least;
    for_each_link(network, [&](NodeId node, const solvers::Neighbour& other) {
      if (labels[node] == labels[other.node])
        least[node] = least[other.node] = std::min(least[node], least[other.node]);
    });
  }
  solvers::Labels expected(labels.size(), solvers::kNoLabel);
  std::uint32_t count = 0;
  for (NodeId node = 0; node < labels.size(); ++node) {
    if (labels[node] != solvers::kNoLabel)
      expected[node] = least[node] == node ? count++ : expected[least[node]];
  }
  on_one_and_eight_threads([&] { EXPECT_TRUE(connected_pieces(network.neighbours, labels) == expected); });
}

TEST(Threads, TheColouringIsGreedyAndTheSameOnAnyNumber) {
  const Graph graph = random_graph(70'000, 200'000);
  std::set<solvers::Labels> found;
  on_one_and_eight_threads([&] {
    Random random(1);
    const Lists<NodeId> sets =
        solvers::independent_sets(graph, solvers::singletons(graph.node_count()), random);
    solvers::Labels colours(graph.node_count());
    for (std::uint32_t colour = 0; colour < sets.size(); ++colour) {
      for (const NodeId node : sets[colour]) colours[node] = colour;
    }
    found.insert(colours);
  });
  ASSERT_EQ(found.size(), 1U);
  const solvers::Labels& colours = *found.begin();
  for (NodeId node = 0; node < graph.node_count(); ++node) {
    std::set<std::uint32_t> around{0};
    for (const NodeId neighbour : graph.neighbours(node)) around.insert(colours[neighbour]);
    std::uint32_t free = 0;
    while (graph.degree(node) > 0 && around.contains(free)) ++free;
    ASSERT_EQ(colours[node], free);
  }
}

// The communities are so small that many a batch holds all members of one.
TEST(Threads, RenumberingKeepsTheGraphAndPutsEachCommunityInOneBlock) {
  constexpr NodeId kNodes = 100'000;
  constexpr NodeId kCommunities = 1000;
  const Graph graph = random_graph(kNodes, 300'000);
  solvers::Fixture on(graph);
  solvers::Network& network = on.network;
  network.scored = network.neighbours;
  for (NodeId node = 0; node < network.size(); ++node) {
    network.outward.push_back(static_cast<float>(network.original[node]));
    for (auto& [other, score] : network.scored[node]) score = static_cast<float>(network.original[other]);
  }
  const auto community_of = [](NodeId node) { return node % kCommunities; };
  const solvers::Labels labels = network.renumber_by_community(on.labels(community_of));
  ASSERT_EQ(labels, on.labels(community_of));
  for (NodeId node = 0; node < network.size(); ++node) {
    const auto batch_end = std::ranges::upper_bound(network.batch_start, node);
    std::vector<NodeId> linked;
    for (const auto [other, count] : network.neighbours[node]) {
      ASSERT_TRUE(other < *std::prev(batch_end) || other >= *batch_end);
      linked.push_back(network.original[other]);
    }
    ASSERT_TRUE(std::ranges::equal(linked, graph.neighbours(network.original[node])));
    ASSERT_EQ(network.degree[node], linked.size());
    ASSERT_EQ(network.outward[node], network.original[node]);
    for (const auto [other, score] : network.scored[node]) ASSERT_EQ(score, network.original[other]);
  }
  const Lists<NodeId> members = solvers::members_of(labels);
  for (std::size_t community = 0; community < members.size(); ++community)
    EXPECT_LT(members[community].back() - members[community].front(),
              solvers::tuning::kBlockNodes + kNodes / kCommunities);
}

TEST(Threads, MovesKeepTheCountAndTheTotalsOfASignedNetwork) {
  Random random(1);
  solvers::Network network(random_graph(40'000, 120'000), random);
  for (NodeId node = 0; node < network.size(); ++node) {
    if ((node ^ 4U) < network.size()) network.repelled.push(node ^ 4U);  // mostly of the same batch
    network.repelled.end_list();
  }
  solvers::Labels start(network.size());
  for (NodeId node = 0; node < start.size(); ++node) start[node] = node / 3;
  std::set<solvers::Labels> found;
  on_one_and_eight_threads([&] {
    solvers::Partition partition(network, start);
    Random own(2);
    for (int sweep = 0; sweep < 3; ++sweep) {
      partition.use_starting_parameters();
      EXPECT_GT(partition.sweep(1, true, own).moved, 0.02);
      partition.refit();
    }
    EXPECT_EQ(partition.count(), solvers::count_of(start));
    EXPECT_NEAR(partition.value(), partition.relabelled(partition.labels()).value(), 0.01);
    found.insert(partition.labels());
  });
  EXPECT_EQ(found.size(), 1U);
}

TEST(Threads, TheJointModelsSetsAreTheSameOnAnyNumber) {
  Random random(1);
  const solvers::Network network(random_graph(10'000, 40'000), random);
  solvers::Labels start(network.size());
  for (std::uint32_t& label : start) label = random.below(20);
  const Options options;
  const Hooks hooks;
  solvers::Run run(options, hooks);
  std::set<solvers::Labels> found;
  on_one_and_eight_threads([&] {
    Random own(2);
    solvers::JointModel model(network, start);
    solvers::Sampler(model, run, own).burn_in(3, 0.4);
    solvers::Labels sums;
    for (const auto& [propensity, set] : model.nodes)
      sums.push_back(std::accumulate(set.begin(), set.end(), 0U));
    found.insert(sums);
  });
  EXPECT_EQ(found.size(), 1U);
  EXPECT_FALSE(found.contains(start));
}

}  // namespace
}  // namespace mdmc
