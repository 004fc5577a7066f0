#include "core/solvers/auto/features.hpp"

#include <algorithm>
#include <cmath>

#include "core/solvers/auto/guards.hpp"
#include "core/solvers/auto/labels.hpp"
#include "core/support/moments.hpp"

namespace mdmc::solvers {

Features::Features(const Attributes& attributes, const std::vector<bool>& used, std::size_t node_count) {
  for (const AttributeColumn& own : attributes.columns)
    numeric.push_back(own.kind == AttributeColumn::Kind::kNumber ? 1 : 0);
  std::vector<AttributeEntry> entries;
  std::vector<double> counts(attributes.features.size());
  std::vector<Moments> values(numeric.size());  // of counts, their logarithms
  for (const AttributeEntry& entry : attributes.entries) {
    const std::uint32_t own = attributes.features[entry.feature].column;
    if (!used[own]) continue;
    entries.push_back(entry);
    ++counts[entry.feature];
    values[own].add(numeric[own] != 0 ? entry.value : std::log(entry.value));
  }
  Labels order = singletons(counts.size());
  std::ranges::stable_sort(order, std::greater(), [&](std::uint32_t feature) { return counts[feature]; });
  Labels number_of(counts.size());
  for (std::uint32_t at = 0; at < order.size() && counts[order[at]] > 0; ++at) {
    number_of[order[at]] = at;
    column.push_back(attributes.features[order[at]].column);
    holders.push_back(static_cast<float>(counts[order[at]]));
  }

  of_node = Lists<FeatureValue>::grouped(node_count, entries.size(), [&](std::size_t at) {
    const std::uint32_t feature = number_of[entries[at].feature];
    const Moments& own = values[column[feature]];
    const double value = is_number(feature) ? (entries[at].value - own.mean()) / positive(own.deviation())
                                            : std::log2(1 + entries[at].value * std::exp(-own.mean()));
    return std::pair(entries[at].node, FeatureValue{feature, static_cast<float>(value)});
  });
  for_indices(numeric.size() > 1 ? node_count : 0, [&](std::size_t node) {
    std::ranges::stable_sort(of_node[node], {}, [&](const FeatureValue& own) { return column[own.feature]; });
  });
  // A tag is had once at most, so a common one varies less than a count would, and tells that much more.
  const bool tagged = entries.size() > 2 * node_count * numeric.size();
  for_indices(tagged ? node_count : 0, [&](std::size_t node) {
    for (auto& [feature, value] : of_node[node]) {
      if (!is_number(feature) && values[column[feature]].deviation() == 0)
        value /= 1 - std::min(holders[feature] / static_cast<float>(node_count), 0.5F);
    }
  });
  std::vector<double> sums(size());
  std::vector<double> totals(numeric.size());
  for (const auto [feature, value] : of_node.items()) {
    sums[feature] += value;
    totals[column[feature]] += value;
  }
  for (std::uint32_t feature = 0; feature < size(); ++feature)
    share.push_back(is_number(feature) ? 0 : static_cast<float>(sums[feature] / totals[column[feature]]));
}

}  // namespace mdmc::solvers
