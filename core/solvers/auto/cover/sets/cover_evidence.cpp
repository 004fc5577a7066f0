#include "core/solvers/auto/cover/sets/cover_evidence.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "core/solvers/auto/model/link_likelihood.hpp"
#include "core/solvers/auto/model/partition_prior.hpp"

namespace mdmc::solvers {
namespace {

// The log likelihood of the node's links to earlier nodes.
double log_likelihood_at(const SetChain& chain, NodeId node) {
  const Network& network = chain.network();
  double sum = 0;
  for (const auto [other, weight] : network.neighbours[node]) {
    if (other > node) continue;
    const double rate = chain.model().link_rate(chain.sets()[node], chain.sets()[other]);
    const double degrees = network.degree[node] * network.degree[other];
    sum += link_log_likelihood(network, weight, degrees, rate);
  }
  return sum;
}

// The log likelihood of all links, with the cohesions integrated out.
double log_likelihood(const SetChain& chain) {
  const Network& network = chain.network();
  const SetModel& model = chain.model();
  std::vector<double> by_node(network.size());
  for_node_ranges(network, [&](const tbb::blocked_range<NodeId>& range) {
    for (NodeId node = range.begin(); node < range.end(); ++node)
      by_node[node] = log_likelihood_at(chain, node);
  });
  double sum = network.links() - std::pow(model.outside_share, 2) / model.chance_rate / 2;
  sum += sum_over<double>(network.size(), [&](NodeId node) { return by_node[node]; });
  const CohesionPrior prior = CohesionPrior::fitted_to(model.blocks);
  for (std::size_t community = 0; community < model.blocks.size(); ++community) {
    const Block& block = model.blocks[community];
    if (block.size == 0) continue;
    const double fitted_rate = model.cohesion[community] / positive(block.volume);
    sum += prior.log_marginal(block, network.volume) - block.links * std::log(fitted_rate * network.volume);
  }
  return sum;
}

// The sets' prior, with the communities' shares of the memberships integrated out, and the entropy.
double log_prior_and_entropy(const SetChain& chain) {
  SetModel model = chain.model();
  model.overlapping = true;
  model.mixing = {};
  model.regularity = {};

  double count = 0;
  double memberships = 0;
  double sum = 0;
  for (const Block& block : model.blocks) {
    count += block.size > 0 ? 1 : 0;
    memberships += block.size;
    sum += log_gamma(block.size + 1);
  }
  // `log_size_prior` divides by the memberships once for each, which this takes back.
  sum += log_count_prior(memberships, count) + memberships * std::log(memberships);
  const Network& network = chain.network();
  tbb::enumerable_thread_specific<SetDraw> draws([&] { return SetDraw(network, chain.sets(), model); });
  std::vector<double> by_node(network.size());
  for_node_ranges(network, [&](const tbb::blocked_range<NodeId>& range) {
    SetDraw& draw = draws.local();
    for (NodeId node = range.begin(); node < range.end(); ++node) {
      draw.look_at(node);
      const std::vector<float>& by_size = model.log_size_prior[network.degree_class[node]];
      by_node[node] = by_size[std::min(chain.sets()[node].size(), by_size.size() - 1)] +
                      model.pairs.log_factor(chain.sets()[node]) + std::log1p(draw.odds_of_others());
    }
  });
  return std::accumulate(by_node.begin(), by_node.end(), sum);
}

}  // namespace

double cover_evidence(const SetChain& chain) { return log_likelihood(chain) + log_prior_and_entropy(chain); }

}  // namespace mdmc::solvers
