#include "core/solvers/auto/partition/partition.hpp"

#include <tbb/enumerable_thread_specific.h>

#include <algorithm>
#include <array>
#include <atomic>
#include <cmath>
#include <numeric>
#include <utility>

#include "core/solvers/auto/choice.hpp"
#include "core/solvers/auto/passes/sweep.hpp"

namespace mdmc::solvers {
namespace {

// The highest score's index, and its lead over the next.
std::pair<std::size_t, float> best_and_margin(std::span<const float> scores) {
  std::size_t index = 0;
  float best = scores[0];
  float second = -INFINITY;
  for (std::size_t at = 1; at < scores.size(); ++at) {
    index = scores[at] > best ? at : index;
    second = std::max(second, std::min(best, scores[at]));
    best = std::max(scores[at], best);
  }
  return {index, best - second};
}

// A batch may hold all members of a community. The `sizes` follow the moves that are kept.
void drop_emptying_moves(const Labels& labels, std::span<double> sizes, std::vector<NodeMove>& moves) {
  std::erase_if(moves, [&](const NodeMove& move) {
    if (sizes[labels[move.node]] == 1) return true;
    --sizes[labels[move.node]];
    ++sizes[move.community];
    return false;
  });
}

}  // namespace

Partition::Partition(const Network& network, Labels labels, TermTable terms)
    : now_{&network, std::move(labels)}, objective_(network, terms), states_(network.size(), State::kDue) {
  resize_large(now_.blocks, count_of(now_.labels));
  std::vector<float> inside;
  resize_large(inside, network.size());
  const State without_choice = objective_.local() ? State::kEnclosed : State::kDue;
  for_node_ranges(network, [&](const tbb::blocked_range<NodeId>& range) {
    for (NodeId node = range.begin(); node < range.end(); ++node) {
      for (const Neighbour& neighbour : network.upcoming(node + 3))
        __builtin_prefetch(&now_.labels[neighbour.node]);
      double sum = 0;
      std::uint32_t differences = 0;
      for (const auto [other, weight] : network.neighbours[node]) {
        sum += weight_if(now_.labels[other] == now_.labels[node], weight);
        differences |= now_.labels[other] ^ now_.labels[node];
      }
      inside[node] = static_cast<float>(sum);
      states_[node] = differences == 0 ? without_choice : State::kDue;
    }
  });
  for (NodeId node = 0; node < network.size(); ++node)
    now_.blocks[now_.labels[node]] += {1, network.degree[node], inside[node] / 2};
  recount_and_refit();
}

bool Partition::drop_empty_communities() {
  const Labels used =
      indices_where(count(), [&](std::size_t community) { return now_.blocks[community].size > 0; });
  if (used.size() == count()) return false;
  Labels renumbered(count());
  std::vector<Block> kept;
  resize_large(kept, used.size());
  for_indices(used.size(), [&](std::size_t community) {
    kept[community] = now_.blocks[used[community]];
    renumbered[used[community]] = static_cast<std::uint32_t>(community);
  });
  now_.blocks = std::move(kept);
  for_indices(now_.labels.size(),
              [&](std::size_t node) { now_.labels[node] = renumbered[now_.labels[node]]; });
  return true;
}

void Partition::refit() {
  if (drop_empty_communities()) objective_.renumber(now_);
  objective_.refit(now_);
}

void Partition::recount_and_refit() {
  drop_empty_communities();
  objective_.recount(now_);
  objective_.refit(now_);
}

template <class Visit>
void Partition::judge_each(std::span<const NodeId> nodes, Scratch& scratch, const Visit& visit) const {
  auto& [candidates, offers] = scratch;
  while (!nodes.empty()) {
    for (offers.clear(); !nodes.empty() && !offers.full(); nodes = nodes.subspan(1)) {
      prefetch_link_sums(network(), now_.labels, candidates, nodes);
      const NodeId node = nodes.front();
      add_links_home_first(network().neighbours[node], now_.labels, now_.labels[node], candidates);
      objective_.offer(now_, node, candidates, offers);
    }
    if (count() > kCachedCommunities) {
      // A block may lie in two cache lines.
      for (const std::uint32_t community : std::span(offers.communities(), offers.size())) {
        __builtin_prefetch(&now_.blocks[community].size);
        __builtin_prefetch(&now_.blocks[community].links);
      }
    }
    objective_.judge(now_, offers);
    for (std::size_t at = 0; at < offers.node_count(); ++at) visit(offers.of_node(at));
  }
}

// The neighbours are in other batches, so no thread reads their states now, and all write the same.
void Partition::wake_neighbours(NodeId node, std::uint32_t joined) {
  for (const Neighbour& neighbour : network().neighbours[node]) {
    if (now_.labels[neighbour.node] != joined)
      std::atomic_ref(states_[neighbour.node]).store(State::kDue, std::memory_order_relaxed);
  }
}

void Partition::choose(std::span<const NodeId> nodes, float inverse_temperature, std::uint64_t seed,
                       Scratch& scratch, std::vector<NodeMove>& moves) {
  const auto sure_margin = static_cast<float>(-std::log(tuning::kUnlikely));
  const std::array by_sureness{State::kDue, State::kSure,
                               objective_.local() ? State::kEnclosed : State::kSure};
  judge_each(nodes, scratch, [&](const NodeOffers& offered) {
    const auto& [node, communities, links, scores] = offered;
    scores[0] += inertia_.empty() ? 0 : inertia_[node];
    auto [option, margin] = best_and_margin(scores);
    states_[node] = by_sureness[(margin < sure_margin ? 0 : 1) + (scores.size() == 1 ? 1 : 0)];
    if (margin < sure_margin && inverse_temperature < kGreedy) {
      for (float& score : scores) score *= inverse_temperature;
      option = draw_by_score(scores, Random(seed + node).uniform());
    }
    if (option == 0) return;
    moves.push_back({node, communities[option], links[option], links[0]});
    wake_neighbours(node, communities[option]);
  });
}

void Partition::apply(std::span<const NodeMove> moves, Relay& relay) {
  const auto update_blocks = [&](Shard shard) {
    Block elsewhere;
    for (const auto [node, community, links_to_new, links_to_old] : moves) {
      shard.own(now_.blocks, now_.labels[node], elsewhere) -= {1, network().degree[node], links_to_old};
      shard.own(now_.blocks, community, elsewhere) += {1, network().degree[node], links_to_new};
    }
  };
  share_moves(relay, moves.size(), count(), update_blocks, objective_.term_count(),
              [&](std::size_t term) { objective_.move(term, now_, moves); });
  for (const NodeMove& move : moves) now_.labels[move.node] = move.community;
}

Partition::Sweep Partition::sweep(float inverse_temperature, bool keep_count, Random& random) {
  const std::uint64_t seed = random.bits();
  const auto make_chooser = [&] {
    return
        [&, scratch = Scratch(count())](std::span<const NodeId> nodes, std::vector<NodeMove>& moves) mutable {
          choose(nodes, inverse_temperature, seed, scratch, moves);
        };
  };
  alignas(kCacheLine) std::size_t moved = 0;
  std::vector<double> sizes(keep_count ? count() : 0);
  for_indices(sizes.size(), [&](std::size_t community) { sizes[community] = now_.blocks[community].size; });
  const auto apply_allowed = [&](std::vector<NodeMove>& moves, Relay& relay) {
    if (keep_count) drop_emptying_moves(now_.labels, sizes, moves);
    apply(moves, relay);
    moved += moves.size();
  };
  const std::size_t links = sweep_batches<NodeMove>(
      network(), [&](NodeId node) { return states_[node] == State::kDue; }, make_chooser, apply_allowed);
  return {static_cast<double>(moved) / static_cast<double>(now_.labels.size()), links};
}

// A merge lists only the links to the partner, and not those to others that join it too.
void Partition::add_links_between_joiners(const Labels& target) {
  Labels joiners(count());
  for (std::size_t community = 0; community < count(); ++community)
    joiners[target[community]] += target[community] == community ? 0 : 1;
  Labels joins_with_others(count());
  for (std::size_t community = 0; community < count(); ++community)
    joins_with_others[community] =
        target[community] != community && joiners[target[community]] > 1 ? target[community] : kNoLabel;
  const Labels& labels = now_.labels;
  const Labels nodes = indices_where(labels.size(), [&](NodeId node) {
    return joins_with_others[labels[node]] != kNoLabel && !enclosed(node);
  });
  std::vector<double> links(nodes.size());
  for_indices(nodes.size(), tuning::kSampleSize, [&](std::size_t at) {
    const std::uint32_t own = labels[nodes[at]];
    for (const auto [other, weight] : network().neighbours[nodes[at]])
      links[at] += weight_if(labels[other] < own && joins_with_others[labels[other]] == target[own], weight);
  });
  for (std::size_t at = 0; at < nodes.size(); ++at) now_.blocks[target[labels[nodes[at]]]].links += links[at];
}

void Partition::merge(std::span<const Merge> merges) {
  Labels target = singletons(count());
  std::vector<std::uint8_t> changed(count());
  for (const Merge& merge : merges) {
    target[merge.community] = merge.partner;
    changed[merge.community] = changed[merge.partner] = 1;
    now_.blocks[merge.partner] += now_.blocks[merge.community] + Block{.links = merge.links};
    now_.blocks[merge.community] = {};
  }
  add_links_between_joiners(target);
  for_indices(now_.labels.size(), [&](std::size_t node) {
    if (changed[now_.labels[node]] != 0 && states_[node] == State::kSure) states_[node] = State::kDue;
    now_.labels[node] = target[now_.labels[node]];
  });
  recount_and_refit();
}

void Partition::split(std::span<const Split> splits) {
  for (const auto& [gain, leaving, cut] : splits) {
    const auto community = static_cast<std::uint32_t>(count());
    now_.blocks[now_.labels[leaving.front()]] = cut.right;
    now_.blocks.push_back(cut.left);
    for (const NodeId node : leaving) now_.labels[node] = community;
    for (const NodeId node : leaving) {
      states_[node] = State::kDue;
      wake_neighbours(node, community);
    }
  }
  recount_and_refit();
}

Lists<NodeId> Partition::border_members() const {
  const Labels border = indices_where(states_.size(), [&](NodeId node) { return !enclosed(node); });
  return Lists<NodeId>::grouped(
      count(), border.size(), [&](std::size_t at) { return std::pair(now_.labels[border[at]], border[at]); });
}

double Partition::entropy() const {
  std::vector<float> by_node(now_.labels.size());
  tbb::enumerable_thread_specific<Scratch> scratches(count());
  for_node_ranges(network(), [&](const tbb::blocked_range<NodeId>& range) {
    Scratch& scratch = scratches.local();
    std::vector<NodeId> nodes(range.size());
    std::size_t count = 0;
    for (NodeId node = range.begin(); node < range.end(); ++node) {
      nodes[count] = node;
      count += enclosed(node) ? 0 : 1;
    }
    nodes.resize(count);
    judge_each(nodes, scratch, [&](const NodeOffers& offered) {
      by_node[offered.node] = fast_log(exponentiate(offered.gains));
    });
  });
  return sum_over<double>(by_node.size(), [&](std::size_t node) { return by_node[node]; });
}

double Partition::modularity() const {
  double sum = 0;
  for (const Block& block : now_.blocks) {
    const double share = block.volume / network().volume;
    sum += block.links / network().links() - share * share;
  }
  return sum;
}

double Partition::size_entropy() const {
  const auto nodes = static_cast<double>(now_.labels.size());
  return sum_over<double>(count(), [&](std::size_t at) {
    return blocks()[at].size / nodes * std::log(nodes / blocks()[at].size);
  });
}

double Partition::evidence() const { return count() == 1 ? 0 : value() + entropy(); }

double Partition::value() const {
  const Values values = objective_.values(now_);
  const double rest = values.shared - objective_.baseline(now_);
  return std::accumulate(values.by_community.begin(), values.by_community.end(), rest);
}

}  // namespace mdmc::solvers
