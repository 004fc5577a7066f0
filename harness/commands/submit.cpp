// harness submit: queues a Slurm job array of shards, and a job that collects them afterwards.
#include <fmt/format.h>

#include <algorithm>
#include <fstream>
#include <iostream>

#include "core/io/fields.hpp"
#include "core/io/text.hpp"
#include "generators/process.hpp"
#include "harness/commands/shared.hpp"
#include "harness/system/console.hpp"
#include "harness/system/locations.hpp"
#include "mdmc/error.hpp"

namespace harness {
namespace {

constexpr std::size_t kDefaultShards = 10;
constexpr std::string_view kPlainCharacters =
    "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_.,:-";

std::string shell_word(const std::string& text) {
  std::string word = "'";
  for (const char c : text) word += c == '\'' ? R"('\'')" : std::string(1, c);
  return word + '\'';
}

// Such as "1-3,7".
std::string ranges(const std::vector<std::size_t>& numbers) {
  std::vector<std::string> parts;
  for (std::size_t first = 0, last = 0; first < numbers.size(); first = ++last) {
    while (last + 1 < numbers.size() && numbers[last + 1] == numbers[last] + 1) ++last;
    parts.push_back(first == last ? fmt::to_string(numbers[first])
                                  : fmt::format("{}-{}", numbers[first], numbers[last]));
  }
  return fmt::format("{}", fmt::join(parts, ","));
}

// Logs go to the job's working folder, since Slurm would expand a % in a path.
std::string script(const Job& job, const Json& slurm, const std::string& directives,
                   const std::string& harness_arguments) {
  std::string name = job.experiment.name;
  std::replace_if(
      name.begin(), name.end(), [](char c) { return kPlainCharacters.find(c) == std::string_view::npos; },
      '_');
  std::string text = fmt::format("#!/bin/sh\n#SBATCH --job-name={}\n{}", name, directives);
  for (const auto& [key, option] :
       {std::pair("partition", "partition"), {"account", "account"}, {"time", "time"}, {"memory", "mem"}}) {
    if (!slurm.contains(key)) continue;
    const std::string value = slurm[key];
    if (value.empty() || value.find_first_not_of(kPlainCharacters) != std::string::npos) {
      throw mdmc::InputError(fmt::format("slurm {}: {} may hold only letters, digits and _ . , : -", key,
                                         mdmc::io::shown(value)));
    }
    text += fmt::format("#SBATCH --{}={}\n", option, value);
  }
  return fmt::format("{}exec {} {}\n", text, shell_word(own_executable().string()), harness_arguments);
}

std::string call(const std::vector<std::string>& arguments, bool must_succeed) {
  const mdmc::generators::PrivateFolder scratch;
  const auto end = run_process(arguments, scratch);
  if (must_succeed && !end.succeeded())
    throw mdmc::Error(fmt::format("{} {}", arguments.front(), end.describe()));
  return end.succeeded() ? mdmc::io::read_bytes(end.output) : "";
}

std::string queue(const fs::path& path, const std::string& content, const std::vector<std::string>& options) {
  replace_file(path, content);
  std::vector<std::string> arguments{"sbatch", "--parsable", "--chdir=" + path.parent_path().string()};
  arguments.insert(arguments.end(), options.begin(), options.end());
  arguments.push_back(path.string());
  const std::string answer = call(arguments, true);
  std::string id = answer.substr(0, answer.find_first_not_of("0123456789"));
  if (id.empty())
    throw mdmc::Error(
        fmt::format("sbatch answered {} rather than a job number; see whether squeue lists the job",
                    mdmc::io::shown(answer)));
  return id;
}

void refuse_if_queued(const fs::path& jobs_file) {
  std::ifstream in(jobs_file);
  for (std::string id; in >> id && mdmc::generators::find_program("squeue");) {
    if (!call({"squeue", "--noheader", "--jobs=" + id}, false).empty()) {
      throw mdmc::InputError(fmt::format(
          "job {} of an earlier submission is still queued; wait for it, or end it with scancel", id));
    }
  }
}

}  // namespace

int submit_command(const SubmitArguments& arguments) {
  const Job job(arguments);
  Json slurm = job.experiment.slurm;
  for (const auto& [key, value] : arguments.slurm)
    slurm[key] =
        key == "shards" || key == "cpus" ? Json(flag_setting(key, value).count(1, 100'000)) : Json(value);
  const std::size_t shard_count = std::min(slurm.value("shards", kDefaultShards), job.plan.size());
  const Records records(job.folder);
  std::vector<std::size_t> open_shards;
  std::size_t open_trials = 0;
  std::size_t shard = 0;
  for (const auto& share : share_out(job.plan, shard_count)) {
    const std::size_t open = job.unfinished(share, records).size();
    open_trials += open;
    ++shard;
    if (open > 0) open_shards.push_back(shard);
  }
  if (open_shards.empty()) {
    notice(
        fmt::format("all {} trials are done, so nothing is submitted; `harness collect {}` writes the tables",
                    job.plan.size(), job.folder.string()));
    return kDone;
  }

  const fs::path folder = fs::absolute(job.folder);
  const std::string array = script(
      job, slurm,
      fmt::format("#SBATCH --array={}\n#SBATCH --cpus-per-task={}\n#SBATCH --output=shard-%A-%a.log\n",
                  ranges(open_shards), slurm.value("cpus", 1)),
      fmt::format(R"(run {} --shard "$SLURM_ARRAY_TASK_ID/{}")", shell_word(folder.string()), shard_count));
  const std::string collect = script(
      job, slurm, "#SBATCH --output=collect-%j.log\n",
      fmt::format("collect {}{}", shell_word(folder.string()), arguments.no_figures ? " --no-figures" : ""));
  if (arguments.dry_run) {
    std::cout << array << "\n# Queued with --dependency=afterany on the array:\n" << collect;
    return kDone;
  }

  if (!mdmc::generators::find_program("sbatch"))
    throw mdmc::InputError(
        "sbatch is not on PATH; submit from a Slurm cluster's login node, or use `harness run`");
  refuse_if_queued(folder / "slurm/jobs.txt");
  std::ignore = Store(folder, job.experiment, std::nullopt,
                      false);  // the jobs run the manifest, whatever becomes of the config
  const std::string array_id = queue(folder / "slurm/array.sh", array, {});
  replace_file(folder / "slurm/jobs.txt", array_id + '\n');
  const std::string collect_id =
      queue(folder / "slurm/collect.sh", collect, {"--dependency=afterany:" + array_id});
  replace_file(folder / "slurm/jobs.txt", fmt::format("{}\n{}\n", array_id, collect_id));
  std::cout << fmt::format("job {} runs {} trials in {} shards; job {} then collects them into {}\n",
                           array_id, open_trials, open_shards.size(), collect_id, job.folder.string());
  return kDone;
}

}  // namespace harness
