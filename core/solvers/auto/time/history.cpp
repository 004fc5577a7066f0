#include "core/solvers/auto/time/history.hpp"

#include <algorithm>

#include "core/graph/relations.hpp"
#include "core/solvers/auto/relations/layers.hpp"

namespace mdmc::solvers {

History::History(const Relations& steps, std::size_t node_count, const Sides& sides, Random& random) {
  Labels place(node_count);
  for (const Relation& step : steps.parts) {
    Labels active;
    for (const Link& link : step.links) active.insert(active.end(), {link.source, link.target});
    active = distinct(std::move(active));
    for (NodeId at = 0; at < active.size(); ++at) place[active[at]] = at;
    Relation own;
    for (const auto& [source, target, weight] : step.links)
      own.links.push_back({place[source], place[target], weight});
    Graph graph = merged_relations({&own, 1}, active.size());
    Network& network = networks.emplace_back(graph, random);
    Sides own_sides;
    for (const NodeId node : sides.empty() ? Labels() : active) own_sides.push_back(sides[node]);
    network.take_sides(own_sides);
    if (steps.directed) network.layers = layers_of(network, {&own, 1}, true);
    nodes.push_back(network.original);
    for (NodeId& node : nodes.back()) node = active[node];
    weighted_.push_back(graph.weighted() ? std::move(graph) : Graph());
  }
  visits = Lists<Visit>(node_count, [&](const auto& add) {
    for (std::uint32_t step = 0; step < size(); ++step) {
      for (NodeId node = 0; node < nodes[step].size(); ++node) add(nodes[step][node], {step, node});
    }
  });
}

void History::count_weights_by(const Numbers& numbers) {
  for (std::size_t step = 0; step < size(); ++step)
    count_weights(networks[step], weighted_[step], numbers[step]);
}

StepPartition::StepPartition(const Network& network, const Labels& of_nodes, TermTable terms)
    : numbers(distinct(of_nodes)), partition(network, ranks_among(numbers, of_nodes), terms) {}

std::uint32_t StepPartition::label_of(std::uint32_t number) const {
  const auto found = std::ranges::lower_bound(numbers, number);
  return found != numbers.end() && *found == number ? static_cast<std::uint32_t>(found - numbers.begin())
                                                    : kNoLabel;
}

Labels distinct(Labels values) {
  std::erase(values, kNoLabel);
  if (values.empty()) return values;
  std::vector<bool> occurs(count_of(values));
  for (const std::uint32_t value : values) occurs[value] = true;
  return indices_where(occurs.size(), [&](std::size_t value) { return occurs[value]; });
}

Labels ranks_among(const Labels& distinct_values, Labels values) {
  Labels rank(distinct_values.empty() ? 0 : distinct_values.back() + 1);
  for (std::uint32_t at = 0; at < distinct_values.size(); ++at) rank[distinct_values[at]] = at;
  for (std::uint32_t& value : values) value = value == kNoLabel ? kNoLabel : rank[value];
  return values;
}

}  // namespace mdmc::solvers
