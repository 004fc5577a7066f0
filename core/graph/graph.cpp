#include "mdmc/graph.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <limits>
#include <utility>

#include "core/graph/structure.hpp"
#include "core/support/large_pages.hpp"
#include "mdmc/error.hpp"

namespace mdmc {
namespace {

// Returns nothing for a good link.
const char* fault_of(const Link& link, std::size_t node_count) {
  if (std::max(link.source, link.target) >= node_count) return "names a node past the last; count from 0";
  if (link.source == link.target) return "is a self-loop; leave it out";
  return link.weight != 0 && std::isfinite(link.weight) ? nullptr : "needs a finite weight other than 0";
}

void check_and_sort(std::vector<Link>& links, std::size_t node_count) {
  const auto refuse_first = [&](const auto& fault_at) {
    const std::size_t at =
        first_index_where(links.size(), [&](std::size_t index) { return fault_at(index) != nullptr; });
    if (at < links.size())
      throw InputError(fmt::format("the link {}–{} {}", links[at].source, links[at].target, fault_at(at)));
  };
  refuse_first([&](std::size_t at) { return fault_of(links[at], node_count); });
  if (!any_index(links.size(), [&](std::size_t at) {
        return links[at].source > links[at].target || (at > 0 && !ends_before(links[at - 1], links[at]));
      }))
    return;
  for_indices(links.size(), [&](std::size_t at) {
    if (links[at].source > links[at].target) std::swap(links[at].source, links[at].target);
  });
  sort_links(links, node_count);
  refuse_first([&](std::size_t at) {
    return at > 0 && same_ends(links[at - 1], links[at])
               ? "is listed twice; list it once, in either direction"
               : nullptr;
  });
}

// A string for each label would take 32 bytes, however short it is.
void pack(std::vector<std::string>&& given, std::string& letters, std::vector<std::size_t>& first) {
  const std::vector<std::string> labels = std::move(given);
  // Nodes without labels are called so anyway.
  if (!any_index(labels.size(), [&](std::size_t node) { return labels[node] != std::to_string(node + 1); }))
    return;
  resize_large(first, labels.size() + 1);
  for_indices(labels.size(), [&](std::size_t node) { first[node] = labels[node].size(); });
  resize_large(letters, counts_to_starts(first));
  for_indices(labels.size(),
              [&](std::size_t node) { std::ranges::copy(labels[node], letters.data() + first[node]); });
}

// A node's lower neighbours are the sources of the links to it, and its higher ones the targets of its own.
void list_neighbours(std::span<const Link> sorted, std::span<std::uint32_t> first,
                     std::span<NodeId> neighbours, std::span<std::uint32_t> link_of) {
  struct End {
    NodeId node;
    NodeId other;
    std::uint32_t link;
  };
  const auto put = [&](std::size_t place, const End& end) {
    neighbours[place] = end.other;
    if (!link_of.empty()) link_of[place] = end.link;
  };
  // So few lists that the end of each stays in the cache need no buckets, which spares their memory.
  constexpr std::size_t kCachedLists = 8192;
  if (first.size() <= kCachedLists) {
    const auto for_each_end = [&](const auto& add) {
      for (std::uint32_t at = 0; at < sorted.size(); ++at) {
        add(sorted[at].source, End{sorted[at].source, sorted[at].target, at});
        add(sorted[at].target, End{sorted[at].target, sorted[at].source, at});
      }
    };
    return counting_sort(0, first.subspan(1), 0, for_each_end, put);
  }
  const Buckets<End> targets(first.size() - 1, sorted.size(), [&](std::size_t at) {
    return std::pair(sorted[at].target,
                     End{sorted[at].target, sorted[at].source, static_cast<std::uint32_t>(at)});
  });
  targets.for_each([&](const Buckets<End>::Bucket& bucket) {
    const auto links_before = [&](std::size_t node) {
      return static_cast<std::uint32_t>(std::ranges::lower_bound(sorted, node, {}, &Link::source) -
                                        sorted.begin());
    };
    const std::uint32_t first_link = links_before(bucket.first_key);
    const std::uint32_t last_link = links_before(bucket.first_key + bucket.keys);
    counting_sort(
        bucket.first_key, first.subspan(bucket.first_key + 1, bucket.keys), bucket.items_before + first_link,
        [&](const auto& add) {
          for (const End& end : bucket.items) add(end.node, end);
          for (std::uint32_t at = first_link; at < last_link; ++at)
            add(sorted[at].source, End{sorted[at].source, sorted[at].target, at});
        },
        put);
  });
}

}  // namespace

Graph::Graph(std::size_t node_count, std::vector<Link> links, std::vector<std::string> labels)
    : links_(std::make_shared<Links>()) {
  constexpr std::size_t kMost = std::numeric_limits<std::int32_t>::max();
  if (node_count > kMost || links.size() > kMost) {
    throw InputError(fmt::format("a graph holds at most {} nodes and as many links", kMost));
  }
  if (!labels.empty() && labels.size() != node_count) {
    throw InputError(
        fmt::format("{} labels for {} nodes; give one each, or none", labels.size(), node_count));
  }
  check_and_sort(links, node_count);
  if (!labels.empty()) pack(std::move(labels), letters_, first_letter_);
  resize_large(first_neighbour_, node_count + 1);
  resize_large(neighbours_, 2 * links.size());
  if (any_index(links.size(), [&](std::size_t link) { return links[link].weight != 1; }))
    resize_large(link_of_neighbour_, neighbours_.size());
  has_negative_weights_ =
      weighted() && any_index(links.size(), [&](std::size_t link) { return links[link].weight < 0; });
  list_neighbours(links, first_neighbour_, neighbours_, link_of_neighbour_);
  // Without weights the neighbours say it all, in a third of the memory.
  if (weighted()) links_->all = std::move(links);
}

std::span<const Link> Graph::links() const {
  if (link_count() == 0) return {};
  if (weighted()) return links_->all;
  std::call_once(links_->listed, [&] {
    reserve_large(links_->all, link_count());
    for (NodeId node = 0; node < node_count(); ++node) {
      for (const NodeId other : neighbours(node)) {
        if (other > node) links_->all.push_back({node, other});
      }
    }
  });
  return links_->all;
}

Graph largest_component(const Graph& graph) {
  const Cover components = connected_components(graph);
  if (components.empty()) return graph;
  const Community& largest =
      *std::max_element(components.begin(), components.end(),
                        [](const Community& a, const Community& b) { return a.size() < b.size(); });
  constexpr NodeId kOutside = ~0U;
  std::vector<NodeId> renumbered(graph.node_count(), kOutside);
  std::vector<std::string> labels;
  for (const NodeId node : largest) {
    renumbered[node] = static_cast<NodeId>(labels.size());
    labels.push_back(graph.label(node));
  }
  std::vector<Link> links;
  for (const Link& link : graph.links()) {
    if (renumbered[link.source] != kOutside)
      links.push_back({renumbered[link.source], renumbered[link.target], link.weight});
  }
  return {largest.size(), std::move(links), std::move(labels)};
}

}  // namespace mdmc
