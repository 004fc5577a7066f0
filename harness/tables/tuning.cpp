#include "harness/tables/tuning.hpp"

#include <map>
#include <set>

#include "harness/tables/statistics.hpp"

namespace harness {

Tuning::Tuning(const Experiment& experiment, const std::vector<Trial>& plan, const Records& records)
    : experiment_(experiment), standings_(experiment.methods.size()) {
  const std::string metric = experiment.headline_metric();
  const bool lowest_wins = lower_is_better(metric);
  std::set<std::string> unsettled;
  for (const Trial& trial : plan) {
    if (!experiment.networks[trial.network].tuning) continue;
    Standing& own = standings_[trial.method];
    if (const Json record = records.find(trial.key); record.is_null()) {
      unsettled.insert(experiment.methods[trial.method].tuned_as);
    } else if (record["status"] != "ok") {
      ++own.failed;
      own.scores.push_back(lowest_wins ? 1e18 : 0);
    } else if (const Json score = record["metrics"].value(metric, record.value(metric, Json()));
               !score.is_null()) {
      own.scores.push_back(score);
    }
  }
  const auto merit = [&](std::size_t method) -> double {
    const std::vector<double>& scores = standings_[method].scores;
    return scores.empty() ? -INFINITY
                          : mean_and_deviation(scores)["mean"].get<double>() * (lowest_wins ? -1 : 1);
  };
  std::map<std::string, std::size_t> best;
  for (std::size_t method = 0; method < standings_.size(); ++method) {
    const std::string& rivals = experiment.methods[method].tuned_as;
    if (rivals.empty()) continue;
    standings_[method].settled = !unsettled.contains(rivals);
    std::size_t& leader = best.try_emplace(rivals, method).first->second;
    if (leader != method)
      standings_[merit(method) > merit(leader) ? std::exchange(leader, method) : method].chosen = false;
  }
  const auto has_lost = [&](const Trial& trial) {
    return !experiment.networks[trial.network].tuning && standings_[trial.method].settled &&
           !standings_[trial.method].chosen;
  };
  for (const Trial& trial : plan) {
    if (has_lost(trial)) passed_over_.insert(trial.key);
  }
  // Another method may have the same setting.
  for (const Trial& trial : plan) {
    if (!has_lost(trial)) passed_over_.erase(trial.key);
  }
}

std::pair<Experiment, std::vector<Trial>> Tuning::reported(const std::vector<Trial>& plan) const {
  Experiment shown = experiment_;
  shown.networks.clear();
  shown.methods.clear();
  std::vector<std::uint32_t> network_places;
  for (const NetworkSetting& network : experiment_.networks) {
    network_places.push_back(static_cast<std::uint32_t>(shown.networks.size()));
    if (!network.tuning) shown.networks.push_back(network);
  }
  std::vector<std::uint32_t> method_places;
  for (std::size_t method = 0; method < standings_.size(); ++method) {
    method_places.push_back(static_cast<std::uint32_t>(shown.methods.size()));
    if (standings_[method].chosen) shown.methods.push_back(experiment_.methods[method]);
  }
  std::vector<Trial> trials;
  for (const Trial& trial : plan) {
    if (experiment_.networks[trial.network].tuning || !standings_[trial.method].chosen) continue;
    trials.push_back(trial);
    trials.back().network = network_places[trial.network];
    trials.back().method = method_places[trial.method];
  }
  return {std::move(shown), std::move(trials)};
}

Json Tuning::scores() const {
  Json rows;
  for (std::size_t method = 0; method < standings_.size(); ++method) {
    if (experiment_.methods[method].tuned_as.empty()) continue;
    const Standing& own = standings_[method];
    rows.push_back({{"method", experiment_.methods[method].label},
                    {"score", mean_and_deviation(own.scores)},
                    {"trials", own.scores.size()},
                    {"failed", own.failed},
                    {"chosen", own.chosen},
                    {"settled", own.settled}});
  }
  return rows;
}

}  // namespace harness
