#include "harness/run/trial.hpp"

#include <fmt/format.h>

#include <chrono>
#include <fstream>

#include "generators/benchmark.hpp"
#include "harness/api/metrics.hpp"
#include "harness/api/solver_options.hpp"
#include "harness/run/datasets.hpp"
#include "harness/run/external.hpp"
#include "harness/run/trace.hpp"
#include "harness/system/heap_meter.hpp"
#include "mdmc/mdmc.hpp"

namespace harness {
namespace {

class Stopwatch {
 public:
  double seconds() const {
    return std::chrono::duration<double>(std::chrono::steady_clock::now() - start_).count();
  }

 private:
  std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
};

struct Detection {
  mdmc::Result result;
  mdmc::Cover main;  ///< an outside detector names no main communities, so there it is the whole cover
  std::vector<mdmc::Cover> by_step;  ///< a single cover stands for all steps
  double seconds = 0;
  double cpu_seconds = 0;
  std::size_t peak_bytes = 0;
};

// A trial has one thread.
double thread_cpu_seconds() {
  timespec time{};
  clock_gettime(CLOCK_THREAD_CPUTIME_ID, &time);
  return static_cast<double>(time.tv_sec) + 1e-9 * static_cast<double>(time.tv_nsec);
}

mdmc::Cover cover_at(const mdmc::TimeStep& step) {
  std::map<mdmc::CommunityId, mdmc::Community> members;
  for (std::size_t at = 0; at < step.nodes.size(); ++at)
    members[step.memberships[at].community].push_back(step.nodes[at]);
  mdmc::Cover cover;
  for (auto& [community, nodes] : members) cover.push_back(std::move(nodes));
  return cover;
}

Detection detect(const Trial& trial, const Experiment& experiment, const Dataset& dataset,
                 const std::function<bool()>& should_stop, std::string& errors_if_stopped) {
  const Method& method = experiment.methods[trial.method];
  const std::size_t communities = method.communities(dataset.truth ? dataset.truth->cover.size() : 0);
  Detection detection;
  if (method.external()) {
    ExternalResult external = run_external(
        dataset.data, {method, experiment.folder, trial.seed, communities, should_stop}, errors_if_stopped);
    detection.main = detection.result.cover = external.covers.front();
    detection.by_step = std::move(external.covers);
    detection.cpu_seconds = external.cpu_seconds;
    detection.seconds = external.seconds;
    detection.peak_bytes = external.peak_bytes;
    return detection;
  }
  mdmc::Options options = solver_options(method.parameters);
  options.communities = communities;
  options.seed = trial.seed;
  options.trace = trial.traced;
  const HeapMeter meter;
  const Stopwatch stopwatch;
  const double cpu_before = thread_cpu_seconds();
  detection.result = mdmc::fit(dataset.data, options, {.should_stop = should_stop});
  detection.seconds = stopwatch.seconds();
  detection.cpu_seconds = thread_cpu_seconds() - cpu_before;
  detection.peak_bytes = meter.peak() + bytes_of(dataset.graph());
  detection.main = detection.result.main_cover();
  for (const mdmc::TimeStep& step : detection.result.timeline) detection.by_step.push_back(cover_at(step));
  return detection;
}

// Whether each true community is some main community's match.
Json found_by_name(const mdmc::Cover& main, const mdmc::AlignedCover& truth, bool partial) {
  Json found = Json::object();
  for (const std::string& name : truth.names) found[name] = false;
  for (const mdmc::Match& match :
       mdmc::match_communities(partial ? mdmc::labelled_part(main, truth.cover) : main, truth.cover)) {
    if (match.community) found[truth.names[*match.community]] = true;
  }
  return found;
}

void add_outcome(Json& record, const Detection& detection, const Dataset& dataset,
                 const AskedMetrics& asked) {
  record["status"] = "ok";
  record["seconds"] = detection.seconds;
  record["cpu_seconds"] = detection.cpu_seconds;
  record["peak_memory"] = detection.peak_bytes;
  record["k_fin"] = detection.main.size();
  record["communities"] = detection.result.cover.size();
  record["link_updates"] = detection.result.link_updates;
  add_scores(record, dataset, detection.result.cover, detection.main, asked);
  if (!dataset.truth_by_step.empty()) {
    std::vector<mdmc::Cover> found = detection.by_step;
    found.resize(dataset.truth_by_step.size(), detection.result.cover);
    return record["metrics"].update(score_steps(dataset, found, asked));
  }
  if (!dataset.truth || !detection.result.evidence) return;
  double best = 0;
  for (const mdmc::Level& level : detection.result.levels) {
    const mdmc::Cover& truth = dataset.truth->cover;
    best = std::max(best, mdmc::overlapping_nmi(
                              dataset.partial ? mdmc::labelled_part(level.cover, truth) : level.cover, truth)
                              .max);
  }
  record["metrics"][kBestLevelMetric] = best;
}

}  // namespace

void add_scores(Json& record, const Dataset& dataset, const mdmc::Cover& found, const mdmc::Cover& main,
                const AskedMetrics& asked) {
  constexpr std::size_t kMostNamedCommunities = 100;
  record["metrics"] = score_on(dataset, found, main, asked);
  const auto realised =
      mdmc::generators::measure(dataset.graph(), dataset.truth ? dataset.truth->cover : mdmc::Cover());
  record["realised"] = {{"nodes", dataset.graph().node_count()},
                        {"links", dataset.graph().link_count()},
                        {"avg_degree", realised.avg_degree}};
  if (!dataset.truth) return;
  record["realised"]["mu"] = realised.mu;
  record["realised"]["communities"] = dataset.truth->cover.size();
  if (record["network"].contains("file") && dataset.truth->cover.size() <= kMostNamedCommunities)
    record["found"] = found_by_name(main, *dataset.truth, dataset.partial);
}

void write_cover_file(const fs::path& path, const mdmc::Cover& cover, const mdmc::Graph& graph) {
  replace_file(path, [&](std::ostream& out) { mdmc::write_cover(out, mdmc::with_labels(cover, graph)); });
}

void write_dataset(const fs::path& prefix, const mdmc::Graph& graph, const mdmc::Cover* truth) {
  if (truth != nullptr) write_cover_file(prefix.string() + ".cover", *truth, graph);
  replace_file(prefix.string() + ".edges", [&](std::ostream& out) { mdmc::write_edge_list(out, graph); });
}

TrialFiles files_of(const Trial& trial, const Experiment& experiment, const fs::path& folder) {
  TrialFiles files;
  if (trial.traced) files.trace = folder / "traces" / (trial.key + ".json");
  if (experiment.keep) {
    files.graph = folder / "kept" /
                  fmt::format("graph-{}", checksum(std::to_string(trial.graph_seed) +
                                                   experiment.networks[trial.network].version));
    files.cover = folder / "kept" / (trial.key + ".cover");
  }
  return files;
}

bool files_exist(const TrialFiles& files, const Method& method) {
  if (!files.cover.empty() && !fs::exists(files.cover)) return false;
  if (files.trace.empty()) return true;
  const Json trace = Json::parse(std::ifstream(files.trace), nullptr, false);
  return trace.is_object() && trace.value("snapshot_steps", Json()) == method.parameters["snapshots"];
}

Json run_trial(const Trial& trial, const Experiment& experiment, const DatasetSource& source,
               const TrialFiles& files, const std::function<bool()>& interrupted) {
  const NetworkSetting& network = experiment.networks[trial.network];
  const Method& method = experiment.methods[trial.method];
  Json record{{"key", trial.key},
              {"network", network.parameters},
              {"instance", trial.instance + 1},
              {"method", method.parameters},
              {"trial", trial.repeat + 1},
              {"seeds", {{"graph", trial.graph_seed}, {"solver", trial.seed}}},
              {"cpu_target", mdmc::cpu_target()},
              {"status", "failed"}};
  Stopwatch stopwatch;
  const auto should_stop = [&] {
    return interrupted() || (method.timeout > 0 && stopwatch.seconds() > method.timeout);
  };
  std::shared_ptr<const Dataset> dataset;
  Detection detection;
  std::string errors;
  try {
    dataset = source(should_stop);
    stopwatch = {};
    detection = detect(trial, experiment, *dataset, should_stop, errors);
    add_outcome(record, detection, *dataset, experiment.metrics);
  } catch (const mdmc::Stopped&) {
    record["error"] = fmt::format("timed out after {} s; raise `timeout`{}{}", method.timeout,
                                  errors.empty() ? "" : "; its stderr: ", errors);
  } catch (const std::bad_alloc&) {
    record["error"] = "out of memory; use fewer threads or a larger machine";
  } catch (const std::exception& error) {
    record["error"] = error.what();
  }
  const bool failed = record.contains("error");
  // A signal to the whole job also ends outside detectors, which is no failure of theirs.
  if (failed && interrupted()) throw mdmc::Stopped();

  if (dataset && !files.graph.empty()) {
    if (!fs::exists(files.graph.string() + ".edges"))
      write_dataset(files.graph, dataset->graph(), dataset->truth ? &dataset->truth->cover : nullptr);
    record["kept_graph"] = files.graph.filename().string();
  }
  if (failed) {
    record["status"] = "failed";
    return record;
  }
  if (!files.cover.empty()) write_cover_file(files.cover, detection.result.cover, dataset->graph());
  if (!files.trace.empty())
    replace_file(files.trace,
                 json_text(trace_of(detection.result, *dataset, method.parameters["snapshots"])));
  return record;
}

}  // namespace harness
