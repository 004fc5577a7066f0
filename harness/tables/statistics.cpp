#include "harness/tables/statistics.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>

#include "core/support/moments.hpp"
#include "core/support/special.hpp"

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

double signed_rank_p(std::vector<double> differences) {
  constexpr std::size_t kMostExact = 100;
  std::erase(differences, 0.0);
  const auto smaller = [](double a, double b) { return std::abs(a) < std::abs(b); };
  std::sort(differences.begin(), differences.end(), smaller);
  std::vector<std::size_t> ranks;  // doubled, so that shared ones are whole
  std::array<std::size_t, 2> sums{};
  double squares = 0;
  for (const double difference : differences) {
    const auto [first, last] = std::equal_range(differences.begin(), differences.end(), difference, smaller);
    const auto rank =
        static_cast<std::size_t>((first - differences.begin()) + (last - differences.begin()) + 1);
    sums[difference > 0 ? 1 : 0] += ranks.emplace_back(rank);
    squares += static_cast<double>(rank * rank);
  }
  const auto [low, high] = std::minmax(sums[0], sums[1]);
  if (ranks.size() > kMostExact) return std::erfc(static_cast<double>(high - low) / std::sqrt(2 * squares));
  std::vector<double> chance(low + 1);
  chance.at(0) = 1;
  for (const std::size_t rank : ranks) {
    for (std::size_t sum = low + 1; sum-- > 0;)
      chance[sum] = (chance[sum] + (sum >= rank ? chance[sum - rank] : 0)) / 2;
  }
  return std::min(1.0, 2 * std::accumulate(chance.begin(), chance.end(), 0.0));
}

Json friedman_test(const std::vector<std::vector<double>>& places) {
  if (places.size() < 2 || places.front().size() < 2) return {};
  const auto freedoms = static_cast<double>(places.size() - 1);
  double between = 0;
  double all = 0;
  for (const std::vector<double>& own : places) {
    double surplus = 0;
    for (const double place : own) {
      surplus += place - (freedoms + 2) / 2;
      all += std::pow(place - (freedoms + 2) / 2, 2);
    }
    between += surplus * surplus;
  }
  if (between == 0) return {{"statistic", 0.0}, {"p", 1.0}};
  const double half = freedoms * between / all / 2;
  // The upper tail of χ² grows by one term with each two degrees of freedom.
  const bool odd = places.size() % 2 == 0;
  double p = odd ? std::erfc(std::sqrt(half)) : 0;
  for (std::size_t twice = odd ? 1 : 0; twice + 1 < places.size(); twice += 2) {
    const double order = static_cast<double>(twice) / 2;
    p += std::exp(order * std::log(half) - half - mdmc::log_gamma(order + 1));
  }
  return {{"statistic", 2 * half}, {"p", std::min(p, 1.0)}};
}

}  // namespace harness
