// Means, deviations and confidence intervals of a few numbers.
#pragma once

#include <cstddef>
#include <vector>

#include "harness/system/json.hpp"

namespace harness {

/// The 97.5% point of Student's t distribution, to three decimals.
double student_quantile(std::size_t freedoms);

/// {mean, std}, with the sample's deviation, which is 0 for one value; null for none. The values are sorted
/// first, so that their order cannot change the last digit.
Json mean_and_deviation(std::vector<double> values);

/// {mean, low, high, n}: the mean with its 95% confidence interval, whose ends are null for one value.
Json mean_with_interval(const std::vector<double>& values);

/// The two-sided p of Wilcoxon's signed-rank test. Zeros are dropped and ties share their ranks. It is exact
/// up to 100 differences, and by the normal distribution beyond.
double signed_rank_p(std::vector<double> differences);

/// {statistic, p} of Friedman's test with the correction for ties, by the χ² distribution. `places` has each
/// method's rank on each graph. It is null for fewer than two of either.
Json friedman_test(const std::vector<std::vector<double>>& places);

}  // namespace harness
