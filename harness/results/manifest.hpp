// manifest.json, which marks a folder as ours and holds the resolved experiment.
#pragma once

#include "harness/config/experiment.hpp"
#include "harness/system/files.hpp"

namespace harness {

/// The version of the files in a result folder.
inline constexpr int kResultFormat = 1;

/// The members that every marking file starts with: program, format, version and CPU target.
Json stamp();

/// The content of a file that has our stamp, or null. Throws InputError if its format is newer than ours.
Json read_stamped(const fs::path& path);

void write_manifest(const fs::path& folder, const Experiment& experiment);

/// Throws InputError if the folder is no result folder.
Experiment read_manifest(const fs::path& folder);

}  // namespace harness
