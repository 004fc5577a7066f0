// harness run: does the trials of a config that are not done yet, and writes the tables and figures.
#include <fmt/format.h>

#include <algorithm>
#include <iostream>

#include "harness/commands/shared.hpp"
#include "harness/run/pool.hpp"
#include "harness/system/console.hpp"
#include "harness/system/figures.hpp"
#include "harness/system/machine.hpp"
#include "harness/tables/summary.hpp"
#include "harness/tables/tuning.hpp"
#include "mdmc/error.hpp"
#include "mdmc/version.hpp"

namespace harness {
namespace {

void print_plan(const Job& job, const std::vector<const Trial*>& share,
                const std::vector<const Trial*>& to_run, std::size_t threads) {
  constexpr std::size_t kMostListed = 50;
  const auto list = [&](const char* title, const auto& entries) {
    std::cout << fmt::format("{} ({}):\n", title, entries.size());
    for (std::size_t at = 0; at < std::min(entries.size(), kMostListed); ++at)
      std::cout << "  " << printable(entries[at].label) << '\n';
    if (entries.size() > kMostListed) std::cout << "  …\n";
  };
  list("networks", job.experiment.networks);
  list("methods", job.experiment.methods);
  double seconds = 0;
  double bytes = 0;
  for (const Trial* trial : to_run) {
    seconds += trial->seconds;
    bytes = std::max(bytes, trial->bytes);
  }
  std::cout << fmt::format(
      "{} trials, {} to run into {}: very roughly {} on {} threads, and up to {} a trial\n", share.size(),
      to_run.size(), job.folder.string(), duration_text(seconds / static_cast<double>(threads)), threads,
      bytes_text(bytes));
}

void check_memory(const Job& job, const std::vector<const Trial*>& trials) {
  if (const Trial* largest = largest_trial(trials))
    require_memory(largest->bytes, describe(*largest, job.experiment));
}

// A method is named by its label, or by the name that it shares with its other settings.
std::unordered_set<std::string> keys_of_methods(const Job& job, const std::vector<std::string>& names) {
  std::vector<std::string> known;
  for (const Method& method : job.experiment.methods) {
    for (const std::string& name : {method.label, plain_text(method.parameters["name"])}) {
      if (std::find(known.begin(), known.end(), name) == known.end()) known.push_back(name);
    }
  }
  std::unordered_set<std::string> keys;
  for (const std::string& name : names) {
    flag_setting("redo", name).choice(known);
    for (const Trial& trial : job.plan) {
      const Method& method = job.experiment.methods[trial.method];
      if (method.label == name || method.parameters["name"] == name) keys.insert(trial.key);
    }
  }
  return keys;
}

// Runs the share's tuning trials, takes the settings that have lost out of it, and returns what is left to
// run. A shard cannot know the winner until the other shards have done theirs, and then keeps every setting.
std::vector<const Trial*> after_tuning(const Job& job, std::vector<const Trial*>& share, Store& store,
                                       PoolSettings settings) {
  const auto is_reported = [&](const Trial* trial) {
    return !job.experiment.networks[trial->network].tuning;
  };
  std::vector<const Trial*> first = job.unfinished(share, store.records());
  std::erase_if(first, is_reported);
  if (!first.empty()) {
    notice(fmt::format("{}: tuning with {} trials", job.experiment.name, first.size()));
    run_trials(job.experiment, first, store, settings, [&] { store.sync(); });
  }
  const Tuning tuning(job.experiment, job.plan, store.records());
  std::erase_if(share, [&](const Trial* trial) { return tuning.passes_over(*trial); });
  std::vector<const Trial*> left = job.unfinished(share, store.records());
  std::erase_if(left, std::not_fn(is_reported));
  const bool failed =
      std::ranges::any_of(first, [&](const Trial* trial) { return !store.records().succeeded(trial->key); });
  return settings.fail_fast && failed ? std::vector<const Trial*>() : left;
}

}  // namespace

int run_command(const RunArguments& arguments) {
  const std::optional<Shard> shard =
      arguments.shard.empty() ? std::nullopt : std::optional(Shard::parse(arguments.shard));
  if (shard && arguments.fresh)
    throw mdmc::InputError(
        "--fresh would discard the other shards' work; use a new folder with --out instead");
  if (!arguments.redo.empty() && (shard || arguments.fresh))
    throw mdmc::InputError("--redo goes with neither --shard nor --fresh; leave one of them out");
  const Job job(arguments);
  const std::size_t threads = thread_count(arguments.threads);
  std::vector<const Trial*> share =
      share_out(job.plan, shard.value_or(Shard()).count)[shard.value_or(Shard()).index - 1];
  const std::unordered_set<std::string> redone = keys_of_methods(job, arguments.redo);
  if (!redone.empty()) std::erase_if(share, [&](const Trial* trial) { return !redone.contains(trial->key); });
  if (arguments.dry_run) {
    print_plan(job, share,
               arguments.fresh || !redone.empty() ? share : job.unfinished(share, Records(job.folder)),
               threads);
    check_memory(job, share);
    return kDone;
  }
  check_memory(job, shard ? job.unfinished(share, Records(job.folder)) : share);

  catch_stop_signals();
  Store store(job.folder, job.experiment, shard);
  if (arguments.fresh) store.start_afresh();
  if (!redone.empty()) store.set_aside(redone);
  const auto start = std::chrono::steady_clock::now();
  const std::vector<const Trial*> to_run = after_tuning(job, share, store, {threads, arguments.fail_fast});
  notice(fmt::format("{}: {} trials, {} done before, {} to run on {} threads ({})", job.experiment.name,
                     share.size(), share.size() - to_run.size(), to_run.size(), threads, mdmc::cpu_target()));
  std::size_t unsuccessful = 0;
  run_trials(job.experiment, to_run, store, {threads, arguments.fail_fast}, [&] {
    store.sync();
    store.consolidate();
    if (!shard) write_tables(job.experiment, job.plan, store);
    unsuccessful =
        static_cast<std::size_t>(std::count_if(share.begin(), share.end(), [&](const Trial* trial) {
          return !store.records().succeeded(trial->key);
        }));
    const std::string elapsed =
        duration_text(std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count());
    notice(fmt::format("{} after {}; results in {}", stop_signal() != 0 ? "interrupted" : "finished", elapsed,
                       job.folder.string()));
    if (unsuccessful > 0)
      notice(fmt::format("{} of {} trials failed or did not run; the same command tries them again",
                         unsuccessful, share.size()));
    if (shard)
      notice(fmt::format("when all shards have ended, run `harness collect {}`", job.folder.string()));
  });
  if (stop_signal() != 0) return 128 + stop_signal();
  const bool drawing_failed = !shard && !arguments.no_figures && draw_figures(job.folder) == Drawn::kFailed;
  return unsuccessful > 0 || drawing_failed ? kFault : kDone;
}

}  // namespace harness
