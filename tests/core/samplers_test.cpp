// The samplers against the posterior of a graph small enough to enumerate, on every CPU target and row width.
#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>
#include <numeric>
#include <set>

#include "core/kernels/collapsed.hpp"
#include "core/kernels/draws.hpp"
#include "core/solvers/link/markov_steps.hpp"
#include "core/solvers/sparse/fits.hpp"
#include "tests/core/each_target.hpp"
#include "tests/core/graphs.hpp"

namespace mdmc::solvers {
namespace {

using Assignment = std::vector<std::uint32_t>;

// Three communities, far apart in the row, have most of the prior; all have some.
Prior uneven_prior(std::size_t nodes, std::size_t count) {
  Random random(5);
  Prior prior{{}, Table(nodes, count)};
  prior.nodes = static_cast<double>(nodes);
  for (std::size_t k = 0; k < count; ++k) {
    const bool large = k == 0 || k == count / 2 || k == count - 1;
    prior.alpha.push_back(1.5 + 3 * random.uniform());
    prior.eta.push_back((large ? 1 : 1.5 / static_cast<double>(count)) * (0.5 + random.uniform()));
    float sum = 0;
    for (std::size_t node = 0; node < nodes; ++node)
      sum += prior.walked[node][k] = static_cast<float>(0.1 + random.uniform());
    for (std::size_t node = 0; node < nodes; ++node) prior.walked[node][k] /= sum;
  }
  prior.refresh();
  return prior;
}

// By the chain rule over link ends, with no gamma function.
double joint(const kernels::Links& links, const Assignment& z, const Prior& prior) {
  double probability = 1;
  for (std::size_t d = 0; d < z.size(); ++d) {
    double total = prior.total(z[d]);
    double source = prior.mass[links.source[d]][z[d]];
    double target = prior.mass[links.target[d]][z[d]];
    for (std::size_t e = 0; e < d; ++e) {
      if (z[e] != z[d]) continue;
      total += 2;
      source += links.source[e] == links.source[d] || links.target[e] == links.source[d] ? 1 : 0;
      target += links.source[e] == links.target[d] || links.target[e] == links.target[d] ? 1 : 0;
    }
    probability *= prior.eta[z[d]] * source * target / (total * (total + 1));
  }
  return probability / std::pow(prior.eta_sum(), static_cast<double>(z.size()));
}

template <class Visit>
void for_each_assignment(std::size_t links, std::size_t count, const Visit& visit) {
  Assignment z(links);
  for (std::size_t carry = 0; carry < links;) {
    visit(z);
    for (carry = 0; carry < links && ++z[carry] == count; ++carry) z[carry] = 0;
  }
}

/// Posterior means.
struct Enumerated {
  std::vector<double> counts;
  double log_likelihood = 0;
};

Enumerated enumerated(const kernels::Links& links, const Prior& prior) {
  const std::size_t count = prior.alpha.size();
  double evidence = 0;
  for_each_assignment(links.size(), count, [&](const Assignment& z) { evidence += joint(links, z, prior); });
  Enumerated means{std::vector<double>(links.group_count() * count)};
  for_each_assignment(links.size(), count, [&](const Assignment& z) {
    const double probability = joint(links, z, prior);
    means.log_likelihood += probability / evidence * std::log(probability);
    for (std::size_t d = 0; d < links.size(); ++d) {
      means.counts[links.source[d] * count + z[d]] += probability / evidence;
      means.counts[links.target[d] * count + z[d]] += probability / evidence;
    }
  });
  return means;
}

TEST(Samplers, CountsAndLikelihoodMatchTheEnumeratedPosterior) {
  const Graph path(4, {{0, 1}, {1, 2}, {2, 3}});
  const kernels::Links links = kernels::links_by_source(path);
  const Hooks hooks;
  for (const std::size_t count : {3U, 20U, 40U, 50U, 70U}) {
    const Prior prior = uneven_prior(4, count);
    const Enumerated exact = enumerated(links, prior);
    for_each_target([&] {
      for (const int form : {0, 1, 2}) {
        SCOPED_TRACE("K " + std::to_string(count) + ", form " + std::to_string(form));
        const Options options{
            .communities = count, .samples = 40'000, .sample_mixture = form == 2, .trace = true};
        Problem problem(path, options, hooks);
        Estimate estimate{.p = problem.node_table(), .counts = problem.node_table()};
        (form == 0 ? cgs_fit(problem) : gs_fit(problem))->fit(prior, estimate);
        for (std::size_t at = 0; at < exact.counts.size(); ++at) {
          ASSERT_NEAR(estimate.counts[at / count][at % count], exact.counts[at],
                      0.05 * std::sqrt(exact.counts[at]) + 0.001);
        }
        EXPECT_NEAR(estimate.log_likelihood.mean(), exact.log_likelihood, 0.12);
      }
    });
  }
}

TEST(Samplers, SparseCountsMatchTheEnumeratedPosterior) {
  constexpr std::size_t kCount = 3;
  const Graph path(4, {{0, 1}, {1, 2}, {2, 3}});
  const Options options{.communities = kCount, .seed = seed_for(1), .samples = 40'000};
  const Hooks hooks;
  Problem problem(path, options, hooks);
  const Prior prior = uneven_prior(4, kCount);
  Entries entries = Entries::filled(4, [&](std::size_t node, Entries& all) {
    for (CommunityId k = 0; k < kCount; ++k) all.push({k, 1, prior.walked[node][k]});
  });
  const LinkBlocks blocks(problem.links, std::vector<NodeId>{0, 1, 2, 3}, kCount);
  LinkChoices choices = choices_of(blocks, entries, prior.eta);
  fit_sparse_cgs(problem, blocks, prior, entries, choices);
  count_responsibilities(blocks, choices, entries);
  const std::vector<double> exact = enumerated(problem.links, prior).counts;
  for (std::size_t at = 0; at < exact.size(); ++at) EXPECT_NEAR(entries.items()[at].count, exact[at], 0.02);
}

TEST(Samplers, CollapsedSweepIsExactUnderAWrongProposal) {
  const Graph graph(5, {{0, 1}, {1, 2}, {0, 2}, {2, 3}, {3, 4}});
  Random random(1);
  const kernels::Links batches = kernels::disjoint_batches(kernels::links_by_source(graph), random);
  ASSERT_LT(batches.group_count(), batches.size());
  const Prior prior = uneven_prior(5, 2);
  std::vector<double> exact;
  for_each_assignment(5, 2, [&](const Assignment& z) { exact.push_back(joint(batches, z, prior)); });
  const double evidence = std::accumulate(exact.begin(), exact.end(), 0.0);
  for_each_target([&] {
    kernels::CollapsedChain chain{.communities = Assignment(5),
                                  .mass = prior.mass,
                                  .totals = {prior.total(0) + 10, prior.total(1)},
                                  .proposal_over_eta = {1, 3}};
    for (NodeId node = 0; node < 5; ++node) chain.mass[node][0] += static_cast<float>(graph.degree(node));
    fill_row(chain.proposal, 2, [&](std::size_t k) { return prior.eta[k] * chain.proposal_over_eta[k]; });
    kernels::RandomLanes lanes(random);
    constexpr int kSweeps = 200'000;
    std::vector<double> frequency(exact.size());
    for (int sweep = 0; sweep < kSweeps; ++sweep) {
      kernels::collapsed_sweep(batches, chain, lanes);
      frequency[std::accumulate(chain.communities.rbegin(), chain.communities.rend(), 0U,
                                [](unsigned state, unsigned z) { return 2 * state + z; })] += 1.0 / kSweeps;
    }
    for (std::size_t state = 0; state < exact.size(); ++state)
      EXPECT_NEAR(frequency[state], exact[state] / evidence, 0.025 * std::sqrt(exact[state] / evidence));
  });
}

// Links without a common node, in communities too large for one link to matter, are independent.
TEST(Samplers, EachLinkOfALongBatchDrawsByItsOwnWeights) {
  constexpr std::size_t kLinks = kernels::kBatchLinks - 3;
  constexpr int kSweeps = 3000;
  Random random(seed_for(1));
  const kernels::Links batch = kernels::disjoint_batches(
      kernels::links_by_source(graph_of(2 * kLinks, [](NodeId a, NodeId b) { return a / 2 == b / 2; })),
      random);
  ASSERT_EQ(batch.group_count(), 1U);
  for (const std::size_t count : {5U, 27U, 40U, 64U, 70U}) {
    Table factors(2 * kLinks, count);
    for (std::size_t node = 0; node < factors.rows(); ++node)
      std::generate_n(factors[node], count,
                      [&] { return static_cast<float>(std::exp(3 * random.uniform())); });
    // One likely community makes the links differ in how often they stay.
    for (std::size_t link = 0; link < kLinks; link += 2) factors[batch.source[link]][link % count] *= 10;
    const auto expect_own_weights = [&](const Assignment& drawn, const auto& sweep) {
      Table seen(kLinks, count);
      for (int made = 0; made < kSweeps; ++made) {
        sweep();
        for (std::size_t link = 0; link < kLinks; ++link) ++seen[link][drawn[link]];
      }
      for (std::size_t link = 0; link < kLinks; ++link) {
        const float* const source = factors[batch.source[link]];
        const float* const target = factors[batch.target[link]];
        const double total = std::inner_product(source, source + count, target, 0.0);
        for (std::size_t k = 0; k < count; ++k) {
          const double due = kSweeps * source[k] * target[k] / total;
          ASSERT_NEAR(seen[link][k], due, 6 * std::sqrt(due) + 5) << "K " << count << ", link " << link;
        }
      }
    };
    for_each_target([&] {
      kernels::RandomLanes lanes(random);
      Assignment drawn(kLinks);
      expect_own_weights(drawn, [&] { kernels::draw_communities(batch, 0, factors, nullptr, lanes, drawn); });

      kernels::CollapsedChain chain{.communities = Assignment(kLinks),
                                    .mass = factors,
                                    .totals = std::vector(count, 1e9),
                                    .proposal_over_eta = std::vector(count, 1.0)};
      for (std::size_t node = 0; node < factors.rows(); ++node) ++chain.mass[node][0];
      fill_row(chain.proposal, count, [](std::size_t /*k*/) { return 1; });
      expect_own_weights(chain.communities, [&] { kernels::collapsed_sweep(batch, chain, lanes); });
    });
  }
}

TEST(Samplers, BatchesHoldEachLinkOnceAndNoNodeTwice) {
  Random random(seed_for(1));
  const Graph graph =
      graph_of(400, [&](NodeId a, NodeId b) { return a == 0 || b == 399 || random.uniform() < 0.05; });
  const kernels::Links batches = kernels::disjoint_batches(kernels::links_by_source(graph), random);
  std::vector<Link> links;
  for (std::size_t batch = 0; batch < batches.group_count(); ++batch) {
    std::set<NodeId> ends;
    for (std::size_t link = batches.group_start[batch]; link < batches.group_start[batch + 1]; ++link) {
      ASSERT_TRUE(ends.insert(batches.source[link]).second && ends.insert(batches.target[link]).second);
      links.push_back({batches.source[link], batches.target[link]});
    }
    ASSERT_LE(ends.size(), 2 * kernels::kBatchLinks);
  }
  EXPECT_TRUE(std::ranges::equal(Graph(400, links).links(), graph.links()));
}

TEST(Samplers, GammaVariatesHaveTheRightMoments) {
  for_each_target([] {
    Random random(3);
    kernels::RandomLanes lanes(random);
    for (const float shape : {0.02F, 0.4F, 1.0F, 7.5F, 300.0F}) {
      Table table(10'000, 16);
      std::fill_n(table.data(), table.size(), shape);
      kernels::draw_gamma(lanes, table);
      Moments moments;
      std::for_each_n(table.data(), table.size(), [&](float value) { moments.add(value); });
      EXPECT_NEAR(moments.mean(), shape, 4 * std::sqrt(shape) / 400);
      EXPECT_NEAR(moments.deviation() * moments.deviation() / shape, 1, 4 * std::sqrt(2 + 6 / shape) / 400);
    }
  });
}

// P(a, x), by its series.
double gamma_distribution(double shape, double x) {
  double sum = 0;
  double term = std::exp(shape * std::log(x) - x) / std::tgamma(shape + 1);
  for (int order = 1; order < 200; ++order) {
    sum += term;
    term *= x / (shape + order);
  }
  return sum;
}

TEST(Samplers, GammaVariatesHaveTheRightDistributionDownToTheFloor) {
  for_each_target([] {
    Random random(4);
    kernels::RandomLanes lanes(random);
    for (const float shape : {0.001F, 0.03F, 0.5F, 4.0F}) {
      Table table(20'000, 16);
      std::fill_n(table.data(), table.size(), shape);
      kernels::draw_gamma(lanes, table);
      for (const double bound : {1e-14, 1e-7, 0.01, 0.5, 2.0, 6.0}) {
        const auto size = static_cast<double>(table.size());
        const auto below = std::count_if(table.data(), table.data() + table.size(),
                                         [&](float value) { return value < bound; });
        const double exact = gamma_distribution(shape, bound);
        EXPECT_NEAR(static_cast<double>(below), exact * size,
                    4.5 * std::sqrt(exact * (1 - exact) * size) + 2);
      }
    }
  });
}

TEST(Prior, SlopesMatchFiniteDifferences) {
  for (const double heavy : {1.0, 2.7}) {
    const kernels::Links links =
        kernels::links_by_source(Graph(5, {{0, 1, heavy}, {1, 2}, {0, 2}, {2, 3}, {3, 4}}));
    const Assignment z{0, 0, 1, 0, 1};
    Prior prior = uneven_prior(5, 2);
    prior.offset = heavy - 1 + kLeastOffset;
    Table counts(5, 2);
    const auto log_joint_at = [&](double alpha) {
      prior.alpha[0] = alpha;
      prior.refresh();
      return log_joint(links, z, prior, counts);
    };
    constexpr double kStep = 0.05;
    const double above = log_joint_at(3 + kStep);
    const double below = log_joint_at(3 - kStep);
    const double middle = log_joint_at(3);
    const Slope slope = alpha_slopes(prior, counts)[0];
    EXPECT_NEAR(slope.first, (above - below) / (2 * kStep), 2e-4);
    EXPECT_NEAR(slope.second, (above - 2 * middle + below) / (kStep * kStep), 5e-4);
  }
}

TEST(Prior, NewtonStepIsSafeguarded) {
  EXPECT_DOUBLE_EQ(newton_step(4, {1, -0.5, 2}), 6);
  EXPECT_DOUBLE_EQ(newton_step(4, {1, 0.5, 2}), 8);
  EXPECT_DOUBLE_EQ(newton_step(4, {-1, 0.5, 2}), 2);
  EXPECT_DOUBLE_EQ(newton_step(4, {-9, -0.5, 2}), 2);
  EXPECT_DOUBLE_EQ(newton_step(4, {}), 4);
}

}  // namespace
}  // namespace mdmc::solvers
