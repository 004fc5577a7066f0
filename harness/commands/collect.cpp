// harness collect: merges the shards of a result folder, writes its tables, and names what is missing.
#include <fmt/format.h>

#include "harness/commands/shared.hpp"
#include "harness/store/manifest.hpp"
#include "harness/system/console.hpp"
#include "harness/system/figures.hpp"
#include "harness/tables/summary.hpp"
#include "harness/tables/tuning.hpp"
#include "mdmc/error.hpp"

namespace harness {

int collect_command(const std::string& folder, bool no_figures) {
  constexpr std::size_t kMostNamed = 20;
  const Experiment experiment = read_manifest(folder);
  if (Records(folder).entries().empty() && fs::exists(fs::path(folder) / "summary.json")) {
    throw mdmc::InputError(fmt::format(
        "{} has tables but no records, so there is nothing to collect; run its config first", folder));
  }
  const std::vector<Trial> plan = plan_trials(experiment);
  const Store store(folder, std::nullopt);
  write_tables(experiment, plan, store);

  std::size_t open = 0;
  const Tuning tuning(experiment, plan, store.records());
  for (const Trial& trial : plan) {
    if (store.records().succeeded(trial.key) || tuning.passes_over(trial) || ++open > kMostNamed) continue;
    const Json record = store.records().find(trial.key);
    notice(record.is_null()
               ? "missing: " + describe(trial, experiment)
               : fmt::format("failed: {}: {}", describe(trial, experiment), plain_text(record["error"])));
  }
  if (open > 0)
    notice(fmt::format(
        "{} of {} trials are missing or failed; `harness run {}` or `harness submit {}` does them", open,
        plan.size(), folder, folder));
  const bool drawing_failed = !no_figures && draw_figures(folder) == Drawn::kFailed;
  return open > 0 || drawing_failed ? kFault : kDone;
}

}  // namespace harness
