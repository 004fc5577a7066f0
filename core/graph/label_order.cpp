#include "core/graph/label_order.hpp"

#include <tbb/parallel_sort.h>

#include <algorithm>
#include <bit>

#include "core/graph/structure.hpp"

namespace mdmc {
namespace {

constexpr std::uint64_t kFirstWordKey = 1ULL << 63U;

// It settles most comparisons: a number's value, or a word's first seven bytes.
std::uint64_t sort_key(std::string_view label) {
  constexpr std::size_t kMostDigits = 18;
  std::uint64_t key = 0;
  if (label.size() <= kMostDigits &&
      std::ranges::all_of(label, [](char c) { return c >= '0' && c <= '9'; })) {
    for (const char digit : label) key = 10 * key + static_cast<std::uint64_t>(digit - '0');
    return key;
  }
  for (std::size_t at = 0; at < 7; ++at)
    key = key << 8U | (at < label.size() ? static_cast<unsigned char>(label[at]) : 0U);
  return kFirstWordKey | key;
}

// Distinct numbers that are not much larger than their count are sorted by putting each in its place.
std::vector<NodeId> order_of_small_numbers(std::span<const std::uint64_t> keys) {
  constexpr NodeId kUnused = ~NodeId{0};
  const std::uint64_t largest = std::ranges::max(keys);
  if (largest > 4 * keys.size()) return {};
  std::vector<NodeId> order(largest + 1, kUnused);
  for (NodeId node = 0; node < keys.size(); ++node) order[keys[node]] = node;
  std::erase(order, kUnused);
  return order.size() == keys.size() ? order : std::vector<NodeId>();
}

// Where a community holds a fair share of the nodes, marking them is quicker than comparing them.
void sort_without_repeats(Community& members) {
  constexpr std::size_t kBits = 64;
  const std::size_t words = members.empty() ? 0 : 1 + std::ranges::max(members) / kBits;
  if (words >= kBits * members.size() / 2) {
    std::ranges::sort(members);
    members.erase(std::unique(members.begin(), members.end()), members.end());
    return;
  }
  std::vector<std::uint64_t> marks(words);
  for (const NodeId node : members) marks[node / kBits] |= std::uint64_t{1} << (node % kBits);
  members.clear();
  for (std::size_t word = 0; word < words; ++word) {
    for (std::uint64_t left = marks[word]; left != 0; left &= left - 1)
      members.push_back(static_cast<NodeId>(word * kBits + std::countr_zero(left)));
  }
}

}  // namespace

bool label_before(std::string_view a, std::string_view b) {
  return std::pair(sort_key(a), a) < std::pair(sort_key(b), b);
}

std::vector<NodeId> label_order(std::span<const std::string> labels) {
  if (labels.empty() ||
      !any_index(labels.size() - 1, [&](std::size_t at) { return label_before(labels[at + 1], labels[at]); }))
    return {};
  std::vector<std::uint64_t> keys(labels.size());
  for_indices(keys.size(), [&](std::size_t node) { keys[node] = sort_key(labels[node]); });
  std::vector<NodeId> order = order_of_small_numbers(keys);
  if (!order.empty()) return order;
  using Keyed = std::pair<std::uint64_t, NodeId>;
  std::vector<Keyed> keyed;
  for (NodeId node = 0; node < keys.size(); ++node) keyed.emplace_back(keys[node], node);
  tbb::parallel_sort(keyed.begin(), keyed.end(), [&](const Keyed& a, const Keyed& b) {
    return a.first != b.first ? a.first < b.first
                              : std::tie(labels[a.second], a.second) < std::tie(labels[b.second], b.second);
  });
  for (const auto& [key, node] : keyed) order.push_back(node);
  return order;
}

std::vector<NodeId> label_order(const Graph& graph) {
  if (!any_index(graph.node_count(), [&](NodeId node) {
        return node > 0 && label_before(graph.label(node), graph.label(node - 1));
      }))
    return {};
  return label_order(labels_of(graph));
}

std::vector<NodeId> places_in(std::span<const NodeId> order) {
  std::vector<NodeId> places(order.size());
  for_indices(order.size(), [&](NodeId place) { places[order[place]] = place; });
  return places;
}

Cover with_nodes_renumbered(Cover cover, std::span<const NodeId> becomes) {
  for_indices(cover.size(), 1, [&](std::size_t at) {
    for (NodeId& node : cover[at]) node = becomes[node];
    sort_without_repeats(cover[at]);
  });
  return cover;
}

}  // namespace mdmc
