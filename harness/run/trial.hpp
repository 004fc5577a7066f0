// Runs and scores one trial.
#pragma once

#include <functional>
#include <memory>

#include "harness/api/network_file.hpp"
#include "harness/plan/plan.hpp"
#include "harness/system/files.hpp"

namespace harness {

struct TrialFiles {
  fs::path trace;  ///< where to write the trace, if not empty
  fs::path graph;  ///< the prefix of the graph's .edges and .cover, if they are to be kept
  fs::path cover;  ///< where to keep the found cover
};

/// The files that the experiment asks for from this trial, under `folder`.
TrialFiles files_of(const Trial& trial, const Experiment& experiment, const fs::path& folder);
/// True if the files that were asked for are there, and hold what is asked for now.
bool files_exist(const TrialFiles& files, const Method& method);

using DatasetSource = std::function<std::shared_ptr<const Dataset>(const std::function<bool()>& should_stop)>;

/// The trial's record. A failure or a timeout is recorded in it. Throws mdmc::Stopped if `interrupted`
/// returns true, and mdmc::Error if a file cannot be written.
Json run_trial(const Trial& trial, const Experiment& experiment, const DatasetSource& source,
               const TrialFiles& files, const std::function<bool()>& interrupted);

/// Sets the members of a record that follow from its cover. `main` has each node's main community alone.
void add_scores(Json& record, const Dataset& dataset, const mdmc::Cover& found, const mdmc::Cover& main,
                const AskedMetrics& asked);

/// Writes PREFIX.edges, and PREFIX.cover if there is a truth.
void write_dataset(const fs::path& prefix, const mdmc::Graph& graph, const mdmc::Cover* truth);

void write_cover_file(const fs::path& path, const mdmc::Cover& cover, const mdmc::Graph& graph);

}  // namespace harness
