// The communities that some nodes may choose among. They lie in flat arrays, so that a term can judge them
// all in one loop: a node has too few of its own to fill a vector, and how many cannot be predicted.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "core/solvers/auto/network.hpp"
#include "core/support/sparse_sums.hpp"

namespace mdmc::solvers {

/// The communities that a node may choose among, with its links to each. The first key is its own community.
using Candidates = SparseSums<float>;

/// One node's offers. Its own community comes first.
struct NodeOffers {
  NodeId node;
  std::span<const std::uint32_t> communities;
  std::span<const float> links;
  std::span<float> gains;
};

class Offers {
 public:
  void clear() {
    nodes_.clear();
    first_.resize(1);
  }
  /// Whether more would push the arrays out of the nearest cache.
  bool full() const { return size() >= 256; }

  /// Empties the `candidates`. The gains begin at 0.
  void add(NodeId node, float degree, Candidates& candidates) {
    std::size_t at = size();
    if (at + candidates.keys().size() > gains_.size()) grow(2 * (at + candidates.keys().size()));
    candidates.drain([&](std::uint32_t community, float links) {
      communities_[at] = community;
      links_[at] = links;
      degrees_[at] = degree;
      gains_[at++] = 0;
    });
    degrees_[size()] = -degree;
    nodes_.push_back(node);
    first_.push_back(at);
  }

  std::size_t node_count() const { return nodes_.size(); }
  NodeOffers of_node(std::size_t at) {
    const std::size_t first = first_[at];
    const std::size_t count = first_[at + 1] - first;
    return {nodes_[at], {&communities_[first], count}, {&links_[first], count}, {&gains_[first], count}};
  }
  /// Calls `visit(NodeOffers)` for each node that has a choice.
  template <class Visit>
  void for_each_choice(const Visit& visit) {
    for (std::size_t at = 0; at < node_count(); ++at) {
      if (first_[at + 1] - first_[at] > 1) visit(of_node(at));
    }
  }

  // All nodes' offers in a row.
  std::size_t size() const { return first_.back(); }
  const std::uint32_t* communities() const { return communities_.data(); }
  const float* links() const { return links_.data(); }
  /// The node's degree, with a minus sign at its own community.
  const float* signed_degrees() const { return degrees_.data(); }
  float* gains() { return gains_.data(); }

 private:
  void grow(std::size_t room) {
    communities_.resize(room);
    for (std::vector<float>* const numbers : {&links_, &degrees_, &gains_}) numbers->resize(room);
  }

  std::vector<NodeId> nodes_;
  std::vector<std::size_t> first_{0};
  std::vector<std::uint32_t> communities_;
  std::vector<float> links_;
  std::vector<float> degrees_;
  std::vector<float> gains_;
};

}  // namespace mdmc::solvers
