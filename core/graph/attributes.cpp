#include "mdmc/attributes.hpp"

#include <algorithm>
#include <cmath>

#include "core/support/lists.hpp"
#include "core/support/sparse_sums.hpp"

namespace mdmc {

// A feature is ranked by how many standard errors the members lie from all nodes: in their mean if it is a
// number, and otherwise in the share that has it.
std::vector<std::vector<std::string>> telling_attributes(const Attributes& attributes, const Cover& cover,
                                                         std::size_t node_count) {
  constexpr std::size_t kListed = 5;
  constexpr double kLeastErrors = 3;
  struct Sums {
    double nodes = 0;
    double values = 0;
    double squares = 0;
  };
  const auto is_number = [&](std::uint32_t feature) {
    return attributes.columns[attributes.features[feature].column].kind == AttributeColumn::Kind::kNumber;
  };
  std::vector<Sums> all(attributes.features.size());
  for (const auto& [node, feature, value] : attributes.entries)
    all[feature] = {all[feature].nodes + 1, all[feature].values + value,
                    all[feature].squares + double{value} * value};
  const auto by_node = Lists<AttributeEntry>::grouped(
      node_count, attributes.entries.size(),
      [&](std::size_t at) { return std::pair(attributes.entries[at].node, attributes.entries[at]); });

  std::vector<std::vector<std::string>> telling;
  SparseSums<double> holders(static_cast<std::uint32_t>(all.size()));
  std::vector<double> values(holders.key_count());
  for (const Community& members : cover) {
    for (const NodeId node : members) {
      for (const AttributeEntry& entry : by_node[node]) {
        holders.add(entry.feature, 1);
        values[entry.feature] += entry.value;
      }
    }
    std::vector<std::pair<double, std::string>> ranked;
    for (const std::uint32_t feature : holders.keys()) {
      const bool number = is_number(feature);
      const double count = number ? holders[feature] : static_cast<double>(members.size());
      const double mean = number ? all[feature].values / all[feature].nodes
                                 : all[feature].nodes / static_cast<double>(node_count);
      const double variance = (number ? all[feature].squares / all[feature].nodes : mean) - mean * mean;
      const double surplus = (number ? values[feature] : holders[feature]) - count * mean;
      const double errors = surplus / std::sqrt(count * variance + (number ? 0 : 1));
      const char* const side = errors > 0 ? "high " : "low ";
      if (variance > 0 && (number ? std::abs(errors) : errors) > kLeastErrors)
        ranked.emplace_back(-std::abs(errors), (number ? side : "") + attributes.features[feature].name);
      values[feature] = 0;
    }
    holders.clear();
    std::ranges::sort(ranked);
    std::vector<std::string>& names = telling.emplace_back();
    for (std::size_t at = 0; at < std::min(kListed, ranked.size()); ++at)
      names.push_back(std::move(ranked[at].second));
  }
  return telling;
}

}  // namespace mdmc
