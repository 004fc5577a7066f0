#include "harness/plan/plan.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <queue>
#include <string_view>
#include <unordered_set>

#include "core/io/text/fields.hpp"
#include "core/solvers/table.hpp"
#include "core/support/random.hpp"
#include "harness/api/solver_options.hpp"
#include "mdmc/error.hpp"

namespace harness {
namespace {

// Seeds fit a double, so that any JSON reader keeps them exactly.
std::uint64_t seed_from(std::uint64_t parent, std::uint64_t identity, std::uint64_t number) {
  return mdmc::derive_seed(mdmc::derive_seed(parent, identity), number) >> 11U;
}

// Outside detectors are costed as `auto` is.
mdmc::Options typical_options(const NetworkSetting& network, const Method& method, mdmc::Options options) {
  options.communities = method.communities(network.communities);
  options.trace = method.parameters.contains("trace");
  return options;
}

}  // namespace

std::vector<Trial> plan_trials(const Experiment& experiment) {
  std::vector<mdmc::Options> options;
  for (const Method& method : experiment.methods)
    options.push_back(method.external() ? mdmc::Options() : solver_options(method.parameters));
  std::vector<Trial> plan;
  for (std::uint32_t network_index = 0; network_index < experiment.networks.size(); ++network_index) {
    const NetworkSetting& network = experiment.networks[network_index];
    const std::uint64_t network_hash = mdmc::hash_text(network.identity);
    for (std::uint32_t method_index = 0; method_index < experiment.methods.size(); ++method_index) {
      const Method& method = experiment.methods[method_index];
      if (network.tuning && method.tuned_as.empty()) continue;
      const std::uint64_t method_hash = mdmc::hash_text(method.identity);
      const mdmc::Options typical = typical_options(network, method, options[method_index]);
      // Sparse tables give other numbers than dense ones, and start from the partition of auto.
      const std::string tables =
          mdmc::solvers::uses_sparse_tables(network.nodes, typical)
              ? fmt::format(" sparse+{}", mdmc::solvers::solver_row(mdmc::Solver::kAuto).behaviour)
              : "";
      const std::uint64_t content = mdmc::hash_text(fmt::format(
          "{}\n{}\n{}\n{}{}", network.identity, network.version, method.identity, method.version, tables));
      Trial trial{.seconds = mdmc::solvers::seconds_needed(network.nodes, network.links, typical),
                  .bytes = mdmc::memory_needed(network.nodes, network.links, typical)};
      trial.network = network_index;
      trial.method = method_index;
      for (trial.instance = 0; trial.instance < network.instances; ++trial.instance) {
        trial.graph_seed = seed_from(experiment.seed, network_hash, trial.instance);
        for (trial.repeat = 0; trial.repeat < experiment.trials; ++trial.repeat) {
          trial.seed = seed_from(trial.graph_seed, method_hash, trial.repeat);
          trial.key = fmt::format("{:016x}{:08x}", mdmc::derive_seed(content, trial.seed), content >> 32U);
          trial.traced = !method.external() && method.parameters.contains("trace") && trial.instance == 0 &&
                         trial.repeat == 0;
          plan.push_back(trial);
        }
      }
    }
  }
  return plan;
}

std::string describe(const Trial& trial, const Experiment& experiment) {
  return fmt::format("{} on {}, graph {}, trial {}", experiment.methods[trial.method].label,
                     experiment.networks[trial.network].label, trial.instance + 1, trial.repeat + 1);
}

const Trial* largest_trial(const std::vector<const Trial*>& trials) {
  const auto largest = std::max_element(trials.begin(), trials.end(),
                                        [](const Trial* a, const Trial* b) { return a->bytes < b->bytes; });
  return largest == trials.end() ? nullptr : *largest;
}

Shard Shard::parse(const std::string& text) {
  constexpr std::size_t kMostShards = 100'000;
  const std::size_t slash = text.find('/');
  const Shard shard{mdmc::io::parse_count(text.substr(0, slash)).value_or(0),
                    mdmc::io::parse_count(text.substr(slash + 1)).value_or(0)};
  if (slash == std::string::npos || shard.index < 1 || shard.index > shard.count ||
      shard.count > kMostShards) {
    throw mdmc::InputError(fmt::format(
        "--shard {}: expected I/N with I from 1 to N, such as 2/8, and N at most {}", text, kMostShards));
  }
  return shard;
}

std::vector<std::vector<const Trial*>> share_out(const std::vector<Trial>& plan, std::size_t count) {
  std::vector<const Trial*> order;
  for (const Trial& trial : plan) order.push_back(&trial);
  // Trials on one graph stay together, so that it need not be kept for long. Of twins, a traced one is run.
  std::sort(order.begin(), order.end(), [](const Trial* a, const Trial* b) {
    return std::tie(b->traced, b->seconds, a->graph_seed, a->key) <
           std::tie(a->traced, a->seconds, b->graph_seed, b->key);
  });
  using Load = std::pair<double, std::size_t>;
  std::priority_queue<Load, std::vector<Load>, std::greater<>> lightest;
  for (std::size_t share = 0; share < count; ++share) lightest.emplace(0, share);
  std::vector<std::vector<const Trial*>> shares(count);
  std::unordered_set<std::string_view> seen;
  for (const Trial* trial : order) {
    if (!seen.insert(trial->key).second) continue;
    const auto [load, share] = lightest.top();
    lightest.pop();
    shares[share].push_back(trial);
    lightest.emplace(load + trial->seconds, share);
  }
  return shares;
}

}  // namespace harness
