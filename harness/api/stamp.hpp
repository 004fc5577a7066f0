// The members that mark a JSON file, and so its folder, as ours.
#pragma once

#include "harness/system/files.hpp"
#include "harness/system/json.hpp"

namespace harness {

/// The version of the files in a result folder.
inline constexpr int kResultFormat = 1;

/// The members that every marking file starts with: program, format, version and CPU target.
Json stamp();

/// The content of a file that has our stamp, or null. Throws InputError if its format is newer than ours.
Json read_stamped(const fs::path& path);

}  // namespace harness
