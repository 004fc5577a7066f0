// The attributes' term, against a plain recomputation.
#include <gtest/gtest.h>

#include <array>
#include <cmath>

#include "core/solvers/auto/labels.hpp"
#include "core/solvers/auto/model/attribute_likelihood.hpp"
#include "tests/core/graphs.hpp"

namespace mdmc::solvers {

namespace {

// Each node's value is predicted from those of the members before it. A category's concentration is 3, and a
// mean's 1.
double plain_attribute_value(const Features& features, const Labels& labels) {
  double sum = 0;
  for (NodeId node = 0; node < labels.size(); ++node) {
    const FeatureValue category = features.of_node[node][0];
    const double number = features.of_node[node][1].value;
    double members = 0;
    double same = 0;
    double total = 0;
    for (NodeId other = 0; other < node; ++other) {
      if (labels[other] != labels[node]) continue;
      ++members;
      same += features.of_node[other][0].feature == category.feature ? 1 : 0;
      total += features.of_node[other][1].value;
    }
    sum += std::log((same / features.share[category.feature] + 3) / (members + 3));
    const double variance = 1 + 1 / (members + 1);
    sum +=
        (number * number - std::pow(number - total / (members + 1), 2) / variance - std::log(variance)) / 2;
  }
  return sum;
}

TEST(Attributes, MarginalsAndGainsMatchARecomputation) {
  constexpr NodeId kNodes = 40;
  Random random(seed_for(1));
  Attributes attributes{{{"kind"}, {"size", AttributeColumn::Kind::kNumber}},
                        {{"a"}, {"b"}, {"c"}, {"size", 1}}};
  Labels labels;
  for (NodeId node = 0; node < kNodes; ++node) {
    attributes.entries.push_back({node, node % 3});
    attributes.entries.push_back({node, 3, static_cast<float>(random.uniform())});
    labels.push_back(random.below(4));
  }
  const Features features(attributes, {true, true}, kNodes);
  AttributeSums sums(features, 4);
  for (NodeId node = 0; node < kNodes; ++node) sums.add(node, labels[node], 1);
  const double before = plain_attribute_value(features, labels);
  EXPECT_NEAR(
      sums.log_marginal({0}) + sums.log_marginal({1}) + sums.log_marginal({2}) + sums.log_marginal({3}),
      before, 1e-4);

  for (NodeId node = 0; node < kNodes; ++node) {
    Labels moved = labels;
    moved[node] = (labels[node] + 1) % 4;
    std::array<float, 2> gains{};
    sums.add_gains(node, std::array{labels[node], moved[node]}, true, gains.data());
    EXPECT_NEAR(gains[1] - gains[0], plain_attribute_value(features, moved) - before, 1e-3);
  }
  std::ranges::replace(labels, 1U, 0U);
  EXPECT_NEAR(sums.log_marginal({0, 1}) + sums.log_marginal({2}) + sums.log_marginal({3}),
              plain_attribute_value(features, labels), 1e-4);
}

}  // namespace
}  // namespace mdmc::solvers
