// The order of the nodes that `auto` works in, which no file's order can change.
#pragma once

#include <span>
#include <string_view>

#include "mdmc/cover.hpp"

namespace mdmc {

/// Whole numbers come first, by their values, and then other labels by their bytes.
bool label_before(std::string_view a, std::string_view b);

/// The indices of the labels in that order; nothing if they have it already.
std::vector<NodeId> label_order(std::span<const std::string> labels);
std::vector<NodeId> label_order(const Graph& graph);

/// The inverse of a permutation.
std::vector<NodeId> places_in(std::span<const NodeId> order);

/// Each node becomes `becomes[node]`, and the members are sorted again, without repeats.
Cover with_nodes_renumbered(Cover cover, std::span<const NodeId> becomes);

template <class T>
std::vector<T> in_order(std::vector<T> values, std::span<const NodeId> order) {
  if (values.empty()) return values;
  std::vector<T> ordered;
  ordered.reserve(order.size());
  for (const NodeId node : order) ordered.push_back(std::move(values[node]));
  return ordered;
}

}  // namespace mdmc
