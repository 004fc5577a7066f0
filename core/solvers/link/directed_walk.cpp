#include "core/solvers/link/directed_walk.hpp"

#include <algorithm>

namespace mdmc::solvers {

DirectedWalk::DirectedWalk(const Relations& relations, std::size_t node_count) {
  for (const Relation& part : relations.parts)
    arcs_.insert(arcs_.end(), part.links.begin(), part.links.end());
  const double heaviest = std::ranges::max(arcs_, {}, &Link::weight).weight;
  std::vector<double> outgoing(node_count);
  std::vector<bool> reached(node_count);
  for (Link& arc : arcs_) {
    arc.weight = std::max(arc.weight / heaviest, 1e-300);
    outgoing[arc.source] += arc.weight;
    reached[arc.target] = true;
  }
  for (Link& arc : arcs_) arc.weight /= outgoing[arc.source];
  for (NodeId node = 0; node < node_count; ++node) {
    if (reached[node] || outgoing[node] > 0) linked_.push_back(node);
    if (reached[node] && outgoing[node] == 0) dead_ends_.push_back(node);
  }
}

void DirectedWalk::step(const kernels::Table& p, kernels::Table& walked) const {
  std::vector<double> jumping(p.columns());
  for (const NodeId node : dead_ends_) {
    for (std::size_t k = 0; k < p.columns(); ++k)
      jumping[k] += p[node][k] / static_cast<double>(linked_.size());
  }
  walked.clear();
  for (const NodeId node : linked_)
    std::ranges::transform(jumping, walked[node], [](double share) { return static_cast<float>(share); });
  for (const auto& [source, target, share] : arcs_) {
    for (std::size_t k = 0; k < p.columns(); ++k)
      walked[target][k] += static_cast<float>(share) * p[source][k];
  }
}

}  // namespace mdmc::solvers
