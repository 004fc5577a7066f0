#include "harness/tables/comparison.hpp"

#include <algorithm>

#include "harness/api/metrics.hpp"
#include "harness/tables/statistics.hpp"

namespace harness {

Comparison::Comparison(const Experiment& experiment)
    : experiment_(experiment),
      single_graph_(experiment.networks.size() == 1 && experiment.networks.front().instances == 1) {}

void Comparison::add(const Trial& trial, double score) {
  Unit& unit = units_[{trial.network, single_graph_ ? trial.repeat : trial.instance}];
  unit.resize(experiment_.methods.size());
  unit[trial.method].score += score;
  ++unit[trial.method].count;
}

// A method without any score is left out, so that it does not empty the ranking of the others.
std::pair<Json, Json> Comparison::ranks(bool lowest_wins) const {
  const auto better = [&](double a, double b) { return lowest_wins ? a < b : a > b; };
  std::vector<std::size_t> methods;
  for (std::size_t method = 0; method < experiment_.methods.size(); ++method) {
    if (std::any_of(units_.begin(), units_.end(),
                    [&](const auto& unit) { return unit.second[method].count > 0; }))
      methods.push_back(method);
  }
  std::vector<std::vector<double>> scores(methods.size());
  std::vector<std::vector<double>> places(methods.size());
  for (const auto& [key, unit] : units_) {
    std::vector<double> sorted;
    for (const std::size_t method : methods) {
      if (unit[method].count > 0) sorted.push_back(unit[method].mean());
    }
    if (sorted.size() < methods.size()) continue;
    std::sort(sorted.begin(), sorted.end(), better);
    for (std::size_t at = 0; at < methods.size(); ++at) {
      const auto [first, last] = std::equal_range(sorted.begin(), sorted.end(),
                                                  scores[at].emplace_back(unit[methods[at]].mean()), better);
      places[at].push_back(static_cast<double>((first - sorted.begin()) + (last - sorted.begin()) + 1) /
                           2);  // ties share their places
    }
  }
  Json rows = Json::array();
  for (std::size_t at = 0; at < methods.size() && !scores[at].empty(); ++at) {
    rows.push_back({{"method", experiment_.methods[methods[at]].label},
                    {"index", methods[at]},
                    {"score", mean_with_interval(scores[at])},
                    {"rank", mean_with_interval(places[at])}});
  }
  std::stable_sort(rows.begin(), rows.end(),
                   [](const Json& a, const Json& b) { return a["rank"]["mean"] < b["rank"]["mean"]; });
  return {rows, friedman_test(places)};
}

Json Comparison::difference(std::size_t first, std::size_t second) const {
  std::vector<double> differences;
  for (const auto& [key, unit] : units_) {
    if (unit[first].count > 0 && unit[second].count > 0)
      differences.push_back(unit[first].mean() - unit[second].mean());
  }
  Json row = mean_with_interval(differences);
  row["signed_rank_p"] = signed_rank_p(differences);
  row["first"] = experiment_.methods[first].label;
  row["second"] = experiment_.methods[second].label;
  return row;
}

Json Comparison::result(const std::string& metric) const {
  constexpr std::size_t kMostMethodsForAllPairs = 12;
  auto [ranked, friedman] = ranks(lower_is_better(metric));
  Json pairs = Json::array();
  const std::size_t leaders = ranked.size() <= kMostMethodsForAllPairs ? ranked.size() : 1;
  for (std::size_t first = 0; first < leaders; ++first) {
    for (std::size_t second = first + 1; second < ranked.size(); ++second)
      pairs.push_back(difference(ranked[first]["index"], ranked[second]["index"]));
  }
  for (Json& row : ranked) row.erase("index");
  return {{"metric", metric},     {"unit", single_graph_ ? "trial" : "graph"},
          {"ranks", ranked},      {"pairs", pairs},
          {"friedman", friedman}, {"lower_is_better", lower_is_better(metric)}};
}

}  // namespace harness
