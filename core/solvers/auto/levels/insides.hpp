// The links inside a partition's groups, as one graph for every few groups. Such a graph numbers its nodes
// group by group, so the work on it stays in the cache, and shares nothing with that on the others.
#pragma once

#include <functional>

#include "core/solvers/auto/levels/resolution.hpp"

namespace mdmc::solvers {

class Insides {
 public:
  Insides(const Grouping& grouping, const Labels& labels);

  std::size_t size() const { return volumes_.size(); }
  /// Each node's place among the vertices of all graphs in a row.
  const Labels& places() const { return places_; }
  /// Calls `visit(index, graph)` for each graph, on any thread.
  void for_each(const std::function<void(std::size_t, GroupGraph)>& visit) const;
  /// Whether `holds(graph, nodes)` for some graph. It is called on any thread, and no longer once it has
  /// held.
  bool any_of(const std::function<bool(GroupGraph, std::span<const NodeId>)>& holds) const;
  /// The finer partition in which `divide(graph, nodes)` has labelled the vertices of each graph.
  Labels divided(const std::function<Labels(GroupGraph, std::span<const NodeId>)>& divide) const;

 private:
  std::span<const NodeId> nodes_of(std::size_t index) const;

  const Grouping& grouping_;
  Lists<NodeId> members_;
  Labels places_;
  std::vector<std::size_t> first_{0};  ///< each graph's first group
  std::vector<double> volumes_;
};

}  // namespace mdmc::solvers
