// Runs somebody else's detector on one graph.
#pragma once

#include <functional>

#include "harness/config/experiment.hpp"
#include "mdmc/data.hpp"

namespace harness {

struct ExternalCall {
  const Method& method;
  const std::filesystem::path& config_folder;
  std::uint64_t seed = 0;
  std::size_t communities = 0;
  std::function<bool()> should_stop;
};

struct ExternalResult {
  std::vector<mdmc::Cover> covers;  ///< one, or one for each step in time
  double seconds = 0;               ///< what it wrote to {seconds}, or else its whole run
  double cpu_seconds = 0;           ///< of its whole run, on all threads
  std::size_t peak_bytes = 0;
};

/// Throws mdmc::Error if the detector fails or writes no valid cover. Its stderr ends up in the message, or,
/// if it is stopped, in `errors_if_stopped`.
ExternalResult run_external(const mdmc::Data& data, const ExternalCall& call, std::string& errors_if_stopped);

}  // namespace harness
