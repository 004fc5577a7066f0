// The levels of one detection, as files.
#pragma once

#include "harness/api/folder/profiles.hpp"
#include "harness/system/files.hpp"
#include "harness/system/json.hpp"
#include "mdmc/detect.hpp"

namespace harness {

/// For each level, its number, its count of communities and its evidence.
Json describe_levels(const mdmc::Result& result);

/// Writes levels/N.cover and communities.csv, and removes the further levels of an earlier run.
void write_levels(const fs::path& folder, const mdmc::Graph& graph, const mdmc::Result& result,
                  const std::vector<LevelProfile>& profiles);

}  // namespace harness
