// harness rerun: does one trial of a result folder again, and compares it with its record.
#include <fmt/core.h>
#include <tbb/task_arena.h>

#include <iostream>

#include "harness/commands/shared.hpp"
#include "harness/run/datasets.hpp"
#include "harness/run/trial.hpp"
#include "harness/system/console.hpp"
#include "harness/system/machine.hpp"
#include "mdmc/error.hpp"

namespace harness {
namespace {

const Trial& find_trial(const Job& job, const std::string& key) {
  const Trial* found = nullptr;
  for (const Trial& trial : job.plan) {
    if (!trial.key.starts_with(key)) continue;
    if (found != nullptr && found->key != trial.key)
      throw mdmc::InputError(fmt::format("several trials' keys start with '{}'; give more of it", key));
    found = &trial;
  }
  if (found == nullptr) {
    throw mdmc::InputError(
        fmt::format("the folder's present config has no trial '{}'; take a `key` from trials.jsonl, after "
                    "running the config that made it",
                    key));
  }
  return *found;
}

}  // namespace

int rerun_command(const std::string& folder, const std::string& key, const std::string& out) {
  if (!fs::is_directory(folder))
    throw mdmc::InputError(fmt::format("{} is no folder; name one that `harness run` wrote", folder));
  const Job job({.config = folder});
  const Trial& trial = find_trial(job, key);
  notice(describe(trial, job.experiment));
  catch_stop_signals();
  const auto source = [&](const auto& should_stop) {
    return std::make_shared<const Dataset>(make_dataset(trial, job.experiment, should_stop));
  };
  const TrialFiles files =
      out.empty() ? TrialFiles() : TrialFiles{.graph = out, .cover = out + ".found.cover"};
  if (!out.empty()) fs::remove(out + ".edges");  // a kept graph is not written twice
  const Json record = tbb::task_arena(1).execute(
      [&] { return run_trial(trial, job.experiment, source, files, [] { return stop_signal() != 0; }); });
  std::cout << json_text(record) << '\n';

  const Json stored = Records(folder).find(trial.key);
  if (record.contains("error")) {
    notice("failed: " + plain_text(record["error"]));
    return kFault;
  }
  if (stored.contains("metrics")) {
    const bool same = stored["metrics"] == record["metrics"] && stored["k_fin"] == record["k_fin"];
    notice(same ? "the numbers match the stored record"
                : fmt::format("the numbers differ from the stored record, which ran on {}",
                              plain_text(stored["cpu_target"])));
  }
  return kDone;
}

}  // namespace harness
