#include "core/solvers/auto/colouring.hpp"

#include <tbb/task_arena.h>

#include <atomic>
#include <cmath>

#include "core/solvers/auto/labels.hpp"
#include "core/support/relay.hpp"

namespace mdmc::solvers {
namespace {

// Files tend to list linked nodes near each other, so a long list is shuffled in runs that stay together.
Lists<NodeId> shuffled_runs(const Graph& graph, std::span<const NodeId> nodes, Random& random) {
  constexpr std::size_t kMostRuns = 8192;
  const std::vector<std::uint32_t> linked =
      indices_where(nodes.size(), [&](std::size_t at) { return graph.degree(nodes[at]) > 0; });
  const std::size_t length = 1 + linked.size() / kMostRuns;
  Labels order = singletons((linked.size() + length - 1) / length);
  random.shuffle(order);
  auto runs = Lists<NodeId>::with_lengths(
      order.size(), [&](std::size_t run) { return std::min(length, linked.size() - order[run] * length); });
  for_indices(order.size(), 1 + kCheapItemsPerPiece / length, [&](std::size_t run) {
    for (std::size_t at = 0; at < runs[run].size(); ++at)
      runs[run][at] = nodes[linked[order[run] * length + at]];
  });
  return runs;
}

/// The threads take the runs in order. A node waits for those of its neighbours that come before it, which
/// some thread has in hand, and so gets the colour that a single thread would give it.
class Colouring {
 public:
  Colouring(const Graph& graph, const Lists<NodeId>& runs) : graph_(graph), runs_(runs) {
    resize_large(colours_, graph.node_count());
    const std::span<const NodeId> order = runs.items();
    for_indices(order.size(), [&](std::size_t place) {
      colours_[order[place]] = kPending + static_cast<std::uint32_t>(place);
    });
  }

  Labels finish() && {
    const std::size_t threads =
        std::min<std::size_t>(tbb::this_task_arena::max_concurrency(), Pieces(runs_.items().size()).size());
    for_indices(threads, 1, [&](std::size_t /*thread*/) {
      // Made beforehand, since others would wait for ever for a thread that failed. The colours up to c take
      // c² / 2 links.
      std::vector<std::uint32_t> barred_for(3 + static_cast<std::size_t>(std::sqrt(2 * graph_.link_count())));
      for (std::size_t run = next_run_++; run < runs_.size(); run = next_run_++) {
        const std::span<const NodeId> nodes = runs_[run];
        for (std::size_t at = 0; at < nodes.size(); ++at) {
          if (at + 2 < nodes.size()) {
            for (const NodeId neighbour : graph_.neighbours(nodes[at + 2]))
              __builtin_prefetch(&colours_[neighbour]);
          }
          colour(nodes[at], barred_for);
        }
      }
    });
    return std::move(colours_);
  }

 private:
  /// Plus its place in the order, for a node without a colour. Colours count from 1.
  static constexpr std::uint32_t kPending = 1U << 31U;

  std::uint32_t state_of(NodeId node) {
    return std::atomic_ref(colours_[node]).load(std::memory_order_relaxed);
  }

  void colour(NodeId node, std::span<std::uint32_t> barred_for) {
    const std::uint32_t own = state_of(node);
    const auto awaited = [own](std::uint32_t state) { return state - kPending < own - kPending; };
    for (const NodeId neighbour : graph_.neighbours(node)) {
      std::uint32_t state = state_of(neighbour);
      if (awaited(state)) spin_until([&] { return !awaited(state = state_of(neighbour)); });
      const std::uint32_t taken = state < kPending ? state : 0;
      barred_for[taken] = own;
    }
    std::uint32_t free = 1;
    while (barred_for[free] == own) ++free;
    std::atomic_ref(colours_[node]).store(free, std::memory_order_relaxed);
  }

  const Graph& graph_;
  const Lists<NodeId>& runs_;
  Labels colours_;
  alignas(kCacheLine) std::atomic<std::size_t> next_run_ = 0;
};

}  // namespace

Lists<NodeId> independent_sets(const Graph& graph, std::span<const NodeId> nodes, Random& random) {
  const Lists<NodeId> runs = shuffled_runs(graph, nodes, random);
  const std::span<const NodeId> order = runs.items();
  const Labels colours = Colouring(graph, runs).finish();
  return Lists<NodeId>::grouped(count_of(colours), order.size(), [&](std::size_t place) {
    return std::pair(colours[order[place]], order[place]);
  });
}

}  // namespace mdmc::solvers
