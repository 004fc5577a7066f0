#include "core/solvers/auto/partition/partition.hpp"

#include <tbb/enumerable_thread_specific.h>

#include <algorithm>
#include <atomic>
#include <cmath>
#include <numeric>
#include <utility>

#include "core/graph/structure.hpp"
#include "core/solvers/auto/choice.hpp"
#include "core/solvers/auto/sweep.hpp"
#include "core/support/special.hpp"

namespace mdmc::solvers {
namespace {

struct Background {
  double links;
  double exposure;  ///< the links between communities that a random graph would have
};

Background background_of(const PartitionTotals& totals, const Network& network) {
  return {std::max(network.links() - totals.internal_links, 0.0),
          std::max(network.links() - totals.squared_volumes / (2 * network.volume), 0.0)};
}

double pairs_among(double nodes) { return nodes * (nodes - 1) / 2; }

// The highest score's index, and its lead over the next.
std::pair<std::size_t, float> best_and_margin(std::span<const float> scores) {
  std::size_t index = 0;
  float best = scores[0];
  float second = -INFINITY;
  for (std::size_t at = 1; at < scores.size(); ++at) {
    index = scores[at] > best ? at : index;
    second = std::max(second, std::min(best, scores[at]));
    best = std::max(best, scores[at]);
  }
  return {index, best - second};
}

}  // namespace

double simple_graph_term(const Network& network, double links, double pairs) {
  if (!network.simple || links <= 0) return 0;
  return links < pairs ? links + (pairs - links) * std::log1p(-links / pairs) : links;
}

double log_count_prior(double seats, double count) {
  const double size_lists = log_gamma(seats) - log_gamma(count) - log_gamma(seats - count + 1);
  return log_gamma(count + 1) - size_lists - log_gamma(seats + 1);
}

void PartitionTotals::add(const Block& block, double sign) {
  count += sign;
  internal_links += sign * block.links;
  squared_volumes += sign * block.volume * block.volume;
  internal_pairs += sign * pairs_among(block.size);
}

PartitionTotals& PartitionTotals::operator+=(const PartitionTotals& more) {
  return *this = {count + more.count, internal_links + more.internal_links,
                  squared_volumes + more.squared_volumes, internal_pairs + more.internal_pairs};
}

Partition::Partition(const Network& network, Labels labels)
    : network_(&network), labels_(std::move(labels)), due_(labels_.size(), 1) {
  resize_large(blocks_, count_of(labels_));
  std::vector<float> inside(network.size());
  for_node_ranges(network, [&](const tbb::blocked_range<NodeId>& range) {
    for (NodeId node = range.begin(); node < range.end(); ++node) {
      for (const Neighbour& neighbour : network.upcoming(node + 3))
        __builtin_prefetch(&labels_[neighbour.node]);
      double sum = 0;
      for (const auto [other, weight] : network.neighbours[node])
        sum += weight_if(labels_[other] == labels_[node], weight);
      inside[node] = static_cast<float>(sum);
    }
  });
  for (NodeId node = 0; node < network.size(); ++node)
    blocks_[labels_[node]] += {1, network.degree[node], inside[node] / 2};
  tidy();
}

void Partition::drop_empty_communities() {
  const Labels used =
      indices_where(count(), [&](std::size_t community) { return blocks_[community].size > 0; });
  if (used.size() == count()) return;
  Labels renumbered(count());
  std::vector<Block> kept;
  resize_large(kept, used.size());
  for_indices(used.size(), [&](std::size_t community) {
    kept[community] = blocks_[used[community]];
    renumbered[used[community]] = static_cast<std::uint32_t>(community);
  });
  blocks_ = std::move(kept);
  for_indices(labels_.size(), [&](std::size_t node) { labels_[node] = renumbered[labels_[node]]; });
}

void Partition::tidy() {
  drop_empty_communities();
  totals_ = sum_over<PartitionTotals>(count(), [&](std::size_t community) {
    PartitionTotals own;
    own.add(blocks_[community], 1);
    return own;
  });
  for (std::size_t at = 0; at < count_priors_.size(); ++at)
    count_priors_[at] =
        log_count_prior(static_cast<double>(labels_.size()), totals_.count - 1 + static_cast<double>(at));
  shared_term_ = shared_term(totals_);
  const Background background = background_of(totals_, *network_);
  set_rates(CohesionPrior::fitted_to(blocks_, prior_.shape),
            (background.links + 1) / (background.exposure + 1));
}

void Partition::set_rates(const CohesionPrior& prior, double background) {
  prior_ = prior;
  background_ = background;
}

[[gnu::always_inline]] inline void Partition::prefetch_options(std::span<const NodeId> coming,
                                                               const Scratch& scratch) const {
  prefetch_link_sums(
      *network_, labels_, scratch.links_to,
      coming, [&](std::uint32_t community) __attribute__((always_inline)) {
        __builtin_prefetch(&blocks_[community]);
      });
}

// Each score is the objective's change when the node joins a community, by the midpoint rule: one logarithm
// in place of four log-gamma functions. The node's own community comes first.
std::span<float> Partition::score_options(NodeId node, Scratch& scratch) const {
  scratch.links_to.clear();
  scratch.links_to.add(labels_[node], kTrace);
  scratch.links_to.add(
      labels_[node], add_outside_links(network_->neighbours[node], labels_, labels_[node], scratch.links_to));
  const std::span<const std::uint32_t> options = scratch.links_to.keys();
  const std::span<float> scores(scratch.scores.data(), options.size());
  scores[0] = 0;
  if (options.size() == 1) return scores;

  constexpr std::size_t kLanes = 4;  // the compiler turns the second loop into one pass over a vector
  const float degree = network_->degree[node];
  const auto chance_rate = static_cast<float>(background_ / network_->volume);
  const auto mean = static_cast<float>(prior_.mean);
  const auto shape = static_cast<float>(prior_.shape);
  for (std::size_t first = 0; first < options.size(); first += kLanes) {
    std::array<float, kLanes> links, size, volume, inside;
    for (std::size_t lane = 0; lane < kLanes; ++lane) {
      const std::size_t option = std::min(first + lane, options.size() - 1);
      const Block& block = blocks_[options[option]];
      const float joins = option == 0 ? 0 : 1;
      links[lane] = scratch.links_to[options[option]];
      size[lane] = static_cast<float>(block.size) + joins;
      volume[lane] = std::max(static_cast<float>(block.volume) + (joins - 0.5F) * degree, degree / 2);
      inside[lane] = static_cast<float>(block.links) + (joins - 0.5F) * links[lane];
    }
    float* const out = &scratch.scores[first];
#pragma GCC unroll 1
    for (std::size_t lane = 0; lane < kLanes; ++lane) {
      const float cohesion = mean * (shape + inside[lane]) / (shape + mean * volume[lane] / 2);
      const float chance = chance_rate * volume[lane];
      out[lane] = links[lane] * fast_log(cohesion / chance) -
                  degree * (inside[lane] / volume[lane] + cohesion / 2 - chance) + fast_log(size[lane]);
    }
  }
  return scores;
}

// No neighbour is in the node's batch, so none is being read, and all threads write the same.
void Partition::wake_neighbours(NodeId node, std::uint32_t joined) {
  for (const Neighbour& neighbour : network_->neighbours[node]) {
    if (labels_[neighbour.node] != joined)
      std::atomic_ref(due_[neighbour.node]).store(1, std::memory_order_relaxed);
  }
}

void Partition::choose(std::span<const NodeId> nodes, float coldness, std::uint64_t seed, Scratch& scratch,
                       std::vector<Move>& moves) {
  const auto sure_margin = static_cast<float>(-std::log(tuning::kNegligible));
  for (std::size_t at = 0; at < nodes.size(); ++at) {
    prefetch_options(nodes.subspan(at), scratch);
    const NodeId node = nodes[at];
    const std::span<float> scores = score_options(node, scratch);
    auto [option, margin] = best_and_margin(scores);
    due_[node] = margin < sure_margin ? 1 : 0;
    if (margin < sure_margin && coldness < kGreedy) {
      for (float& score : scores) score *= coldness;
      option = draw_by_score(scores, Random(seed + node).uniform());
    }
    if (option == 0) continue;
    const std::uint32_t community = scratch.links_to.keys()[option];
    moves.push_back({node, community, scratch.links_to[community], scratch.links_to[labels_[node]]});
    wake_neighbours(node, community);
  }
}

Partition::Sweep Partition::sweep(float coldness, bool keep_count, Random& random) {
  const std::uint64_t seed = random.bits();
  const auto make_chooser = [&] {
    return [&, scratch = Scratch(count())](std::span<const NodeId> nodes, std::vector<Move>& moves) mutable {
      choose(nodes, coldness, seed, scratch, moves);
    };
  };
  alignas(kCacheLine) std::size_t moved = 0;
  const auto apply = [&](std::span<const Move> moves) {
    for (const auto& [node, community, links_to_new, links_to_old] : moves) {
      Block& old_block = blocks_[labels_[node]];
      if (keep_count && old_block.size == 1) continue;
      old_block -= {1, network_->degree[node], links_to_old};
      blocks_[community] += {1, network_->degree[node], links_to_new};
      labels_[node] = community;
      ++moved;
    }
  };
  const std::size_t links = sweep_batches<Move>(
      *network_, [&](NodeId node) { return due_[node] != 0; }, make_chooser, apply);
  return {static_cast<double>(moved) / static_cast<double>(labels_.size()), links};
}

void Partition::merge(std::span<const Merge> merges) {
  Labels target = singletons(count());
  std::vector<std::uint8_t> changed(count());
  for (const Merge& merge : merges) {
    target[merge.community] = merge.partner;
    changed[merge.community] = changed[merge.partner] = 1;
    blocks_[merge.partner] += std::exchange(blocks_[merge.community], {}) + Block{0, 0, merge.links};
  }
  for_indices(labels_.size(), [&](std::size_t node) {
    due_[node] |= changed[labels_[node]];
    labels_[node] = target[labels_[node]];
  });
  tidy();
}

double Partition::entropy() const {
  std::vector<float> by_node(labels_.size());
  tbb::enumerable_thread_specific<Scratch> scratches(count());
  for_node_ranges(*network_, [&](const tbb::blocked_range<NodeId>& range) {
    Scratch& scratch = scratches.local();
    std::vector<NodeId> nodes(range.size());
    std::iota(nodes.begin(), nodes.end(), range.begin());
    for (const NodeId node : nodes) {
      prefetch_options(std::span(nodes).subspan(node - range.begin()), scratch);
      by_node[node] = fast_log(exponentiate(score_options(node, scratch)));
    }
  });
  return sum_over<double>(by_node.size(), [&](std::size_t node) { return by_node[node]; });
}

double Partition::own_term(const Block& block) const {
  return prior_.log_marginal(block, network_->volume) + log_gamma(block.size + 1) +
         simple_graph_term(*network_, block.links, pairs_among(block.size));
}

std::vector<double> Partition::own_terms() const {
  std::vector<double> terms(count());
  for_indices(count(), kCommunitiesPerPiece,
              [&](std::size_t community) { terms[community] = own_term(blocks_[community]); });
  return terms;
}

// The background's marginal likelihood under an exponential prior of mean 1, and the rest of the partition's
// prior.
double Partition::shared_term(const PartitionTotals& totals) const {
  const Background background = background_of(totals, *network_);
  const auto nodes = static_cast<double>(network_->size());
  return log_gamma(background.links + 1) - (background.links + 1) * std::log1p(background.exposure) +
         count_priors_.at(static_cast<std::size_t>(totals.count + 1 - totals_.count)) +
         simple_graph_term(*network_, background.links, pairs_among(nodes) - totals.internal_pairs);
}

double Partition::evidence() const {
  if (count() == 1) return 0;
  const double one_community =
      log_gamma(network_->links() + 1) - (network_->links() + 1) * std::log1p(network_->links()) +
      simple_graph_term(*network_, network_->links(), pairs_among(static_cast<double>(network_->size())));
  const std::vector<double> terms = own_terms();
  return std::accumulate(terms.begin(), terms.end(), shared_term_ - one_community + entropy());
}

double Partition::gain(std::initializer_list<Block> removed, std::initializer_list<Block> added) const {
  double change = gain_but_for_removed_terms(removed, added);
  for (const Block& block : removed) change -= own_term(block);
  return change;
}

double Partition::gain_but_for_removed_terms(std::initializer_list<Block> removed,
                                             std::initializer_list<Block> added) const {
  PartitionTotals totals = totals_;
  double change = -shared_term_;
  for (const Block& block : removed) totals.add(block, -1);
  for (const Block& block : added) {
    totals.add(block, 1);
    change += own_term(block);
  }
  return change + shared_term(totals);
}

}  // namespace mdmc::solvers
