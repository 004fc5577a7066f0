// An undirected simple graph with link weights and node labels, in compressed rows.
#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <mutex>
#include <span>
#include <string>
#include <vector>

namespace mdmc {

/// A node's index, from 0 to `node_count() - 1`.
using NodeId = std::uint32_t;

struct Link {
  NodeId source = 0;
  NodeId target = 0;
  double weight = 1;

  friend bool operator==(const Link&, const Link&) = default;
};

class Graph {
 public:
  Graph() = default;

  /// Takes links in any order and direction, in O(N + D log degree). Without `labels`, nodes are called
  /// 1, 2, …. Throws InputError for a self-loop, a repeated link, an unknown node or a weight that is 0 or
  /// not finite.
  Graph(std::size_t node_count, std::vector<Link> links, std::vector<std::string> labels = {});

  std::size_t node_count() const { return first_neighbour_.size() - 1; }
  std::size_t link_count() const { return neighbours_.size() / 2; }
  /// True if some link's weight is not 1.
  bool weighted() const { return !link_of_neighbour_.empty(); }
  /// True if some link's weight is negative, which means that its ends repel each other. Of the solvers, only
  /// `auto` takes such a graph.
  bool has_negative_weights() const { return has_negative_weights_; }

  /// Each link once, with source < target, sorted by source and then target. Without weights, the first call
  /// lists them, which takes 16 bytes for each; any thread may make it.
  std::span<const Link> links() const;

  std::size_t degree(NodeId node) const { return first_neighbour_[node + 1] - first_neighbour_[node]; }
  /// In ascending order.
  std::span<const NodeId> neighbours(NodeId node) const {
    return {neighbours_.data() + first_neighbour_[node], degree(node)};
  }
  /// The weight of the link to `neighbours(node)[position]`.
  double weight(NodeId node, std::size_t position) const {
    return weighted() ? links_->all[link_of_neighbour_[first_neighbour_[node] + position]].weight : 1.0;
  }

  std::string label(NodeId node) const {
    if (first_letter_.empty()) return std::to_string(node + 1);
    return {letters_.data() + first_letter_[node], letters_.data() + first_letter_[node + 1]};
  }

 private:
  struct Links {
    std::once_flag listed;
    std::vector<Link> all;
  };

  std::shared_ptr<Links> links_;  ///< which copies share
  std::vector<std::uint32_t> first_neighbour_{0};
  std::vector<NodeId> neighbours_;
  std::vector<std::uint32_t> link_of_neighbour_;  ///< empty without weights
  std::string letters_;                           ///< of all labels
  std::vector<std::size_t> first_letter_;
  bool has_negative_weights_ = false;
};

/// The largest connected component, with its labels. Of equally large ones, that with the first node.
Graph largest_component(const Graph& graph);

/// All nodes, and the links that are among the `count` heaviest of either end. Negative links are never kept.
/// Equal weights are ordered by a hash of the ends' labels. It takes O(D log count).
Graph strongest_links(const Graph& graph, std::size_t count);

/// All nodes, and the links whose weights are at least `least_weight`.
Graph without_weak_links(const Graph& graph, double least_weight);

}  // namespace mdmc
