#include "harness/commands/shared.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "harness/config/metrics.hpp"
#include "harness/results/manifest.hpp"
#include "harness/run/trial.hpp"
#include "mdmc/error.hpp"

namespace harness {

Job::Job(const ExperimentArguments& arguments) {
  const bool resumes = fs::is_directory(arguments.config);
  if (resumes && !arguments.overrides.empty())
    throw mdmc::InputError("--set changes a config, not a result folder; name the config");
  experiment =
      resumes ? read_manifest(arguments.config) : read_experiment(arguments.config, arguments.overrides);
  if (resumes) check_behaviour_is_current(experiment);
  folder = resumes ? fs::path(arguments.config) : fs::path("results") / experiment.name;
  if (!arguments.out.empty()) folder = arguments.out;
  check_result_folder(folder);
  plan = plan_trials(experiment);
}

std::vector<const Trial*> Job::unfinished(std::vector<const Trial*> trials, const Records& records) const {
  std::erase_if(trials, [&](const Trial* trial) {
    return records.succeeded(trial->key) &&
           files_exist(files_of(*trial, experiment, folder), experiment.methods[trial->method]);
  });
  return trials;
}

Setting flag_setting(const std::string& key, const std::string& value) {
  std::string flag = "--" + key;
  std::replace(flag.begin(), flag.end(), '_', '-');
  return {.kind = Setting::Kind::kScalar, .origin = flag, .scalar = value};
}

void print_scores(std::ostream& out, const Json& scores) {
  for (const std::string& name : metric_names()) {
    out << fmt::format("{:<9} {}\n", name,
                       scores[name].is_null() ? "undefined (a cover overlaps)"
                                              : fmt::format("{:.6f}", scores[name].get<double>()));
  }
  out << fmt::format("{:<9} {}\n", "k_fin", plain_text(scores["k_fin"]));
}

}  // namespace harness
