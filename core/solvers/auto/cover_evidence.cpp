#include "core/solvers/auto/cover_evidence.hpp"

#include <algorithm>
#include <cmath>

#include "core/solvers/auto/partition.hpp"
#include "core/support/special.hpp"

namespace mdmc::solvers {
namespace {

// The mean number of links between two nodes, over the product of their degrees.
double link_rate(const SetChain& chain, NodeId node, NodeId other) {
  const SetModel& model = chain.model();
  const auto own = chain.sets()[node];
  const auto others = chain.sets()[other];
  double shared = 0;
  for (const std::uint32_t community : own) {
    if (std::find(others.begin(), others.end(), community) != others.end())
      shared += model.cohesion[community] / std::max(model.blocks[community].volume, 1e-12);
  }
  return model.chance_rate + shared / static_cast<double>(own.size() * others.size());
}

// Against a random graph, with the cohesions integrated out.
double log_likelihood(const SetChain& chain) {
  const Network& network = chain.network();
  const SetModel& model = chain.model();
  double sum = network.links() * (1 - model.chance_rate * network.volume);
  for (NodeId node = 0; node < network.size(); ++node) {
    for (const auto [other, weight] : network.neighbours[node]) {
      if (other > node) continue;
      const double rate = link_rate(chain, node, other);
      const double degrees = network.degree[node] * network.degree[other];
      // Each link stands for as many pairs as it takes to expect one.
      sum += weight * std::log(rate * network.volume) + simple_graph_term(network, 1, 1 / (rate * degrees)) -
             simple_graph_term(network, 1, network.volume / degrees);
    }
  }
  const CohesionPrior prior = CohesionPrior::fitted_to(model.blocks);
  for (std::size_t community = 0; community < model.blocks.size(); ++community) {
    const Block& block = model.blocks[community];
    if (block.size == 0) continue;
    const double fitted_rate = model.cohesion[community] / std::max(block.volume, 1e-12);
    sum += prior.log_marginal(block, network.volume) - block.links * std::log(fitted_rate * network.volume);
  }
  return sum;
}

// The sets' prior, with the communities' shares of the seats integrated out, and the entropy.
double log_prior_and_entropy(const SetChain& chain) {
  SetModel model = chain.model();
  model.overlapping = true;
  model.regularity = {};
  model.clumping = {};

  double count = 0;
  double seats = 0;
  double sum = 0;
  for (const Block& block : model.blocks) {
    count += block.size > 0 ? 1 : 0;
    seats += block.size;
    sum += log_gamma(block.size + 1);
  }
  // `log_size_prior` divides by the seats once for each, which this takes back.
  sum += log_count_prior(seats, count) + seats * std::log(seats);
  SetDraw draw(chain.network(), chain.sets(), model);
  for (NodeId node = 0; node < chain.network().size(); ++node) {
    const std::vector<float>& by_size = model.log_size_prior[chain.network().degree_class[node]];
    sum += by_size[std::min(chain.sets()[node].size(), by_size.size() - 1)] + draw.surprise(node);
  }
  return sum;
}

}  // namespace

double cover_evidence(const SetChain& chain) {
  return chain.model().trust * log_likelihood(chain) + log_prior_and_entropy(chain);
}

double nesting(const Partition& partition) {
  const Network& network = partition.network();
  const std::vector<Block>& blocks = partition.blocks();
  const Lists<NodeId> members = partition.members();
  SparseSums<float> links_to(partition.count());
  double ends = 0;
  double volume_pairs = network.volume * network.volume;
  double squares = 0;
  for (std::uint32_t community = 0; community < partition.count(); ++community) {
    volume_pairs -= blocks[community].volume * blocks[community].volume;
    for (const NodeId node : members[community]) {
      for (const auto [other, weight] : network.neighbours[node]) {
        if (partition.labels()[other] != community) links_to.add(partition.labels()[other], weight);
      }
    }
    for (const std::uint32_t partner : links_to.keys()) {
      ends += links_to[partner];
      // Poisson counts have a mean of n (n − 1) that is the square of their mean.
      squares +=
          links_to[partner] * (links_to[partner] - 1) / (blocks[community].volume * blocks[partner].volume);
    }
    links_to.clear();
  }
  return ends > 0 ? squares * volume_pairs / (ends * ends) - 1 : 0;
}

double triangle_excess(const Graph& graph, const SetChain& chain, Random& random) {
  constexpr int kPaths = 20000;
  const Network& network = chain.network();
  double closed = 1;
  double expected = 1;
  for (int path = 0; path < kPaths; ++path) {
    const auto around = network.neighbours[random.below(network.size())];
    const Neighbour one = around[random.below(around.size())];
    const Neighbour other = around[random.below(around.size())];
    if (one.node == other.node) continue;
    const auto linked = graph.neighbours(network.original[one.node]);
    closed += std::binary_search(linked.begin(), linked.end(), network.original[other.node]) ? 1 : 0;
    const double free_degrees =
        (network.degree[one.node] - one.weight) * (network.degree[other.node] - other.weight);
    expected += std::min(1.0, free_degrees * link_rate(chain, one.node, other.node));
  }
  return closed / expected;
}

}  // namespace mdmc::solvers
