// manifest.json, which marks a folder as ours and holds the resolved experiment.
#pragma once

#include "harness/api/stamp.hpp"
#include "harness/config/experiment.hpp"
#include "harness/system/files.hpp"

namespace harness {

void write_manifest(const fs::path& folder, const Experiment& experiment);

/// Throws InputError if the folder is no result folder.
Experiment read_manifest(const fs::path& folder);

}  // namespace harness
