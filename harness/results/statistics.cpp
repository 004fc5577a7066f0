#include "harness/results/statistics.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "core/support/moments.hpp"

namespace harness {

double student_quantile(std::size_t freedoms) {
  constexpr std::array kFirst{12.706, 4.303, 3.182, 2.776, 2.571, 2.447, 2.365, 2.306};
  if (freedoms <= kFirst.size()) return kFirst.at(freedoms - 1);
  // The Cornish–Fisher expansion about the normal quantile.
  const double inverse = 1 / static_cast<double>(freedoms);
  return 1.959964 + inverse * (2.372271 + inverse * (2.822499 + inverse * 2.555850));
}

Json mean_and_deviation(std::vector<double> values) {
  if (values.empty()) return {};
  std::sort(values.begin(), values.end());
  mdmc::Moments moments;
  for (const double value : values) moments.add(value);
  return {{"mean", moments.mean()}, {"std", moments.deviation()}};
}

Json mean_with_interval(const std::vector<double>& values) {
  const Json moments = mean_and_deviation(values);
  const double mean = moments.at("mean");
  Json result{{"mean", mean}, {"low", nullptr}, {"high", nullptr}, {"n", values.size()}};
  if (values.size() < 2) return result;
  const double margin = student_quantile(values.size() - 1) * moments["std"].get<double>() /
                        std::sqrt(static_cast<double>(values.size()));
  result["low"] = mean - margin;
  result["high"] = mean + margin;
  return result;
}

}  // namespace harness
