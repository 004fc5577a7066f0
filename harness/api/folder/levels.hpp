// The levels of one detection, as files.
#pragma once

#include "harness/api/folder/profiles.hpp"
#include "harness/system/files.hpp"
#include "harness/system/json.hpp"
#include "mdmc/detect.hpp"

namespace harness {

/// For each level, its number, its count of communities and its evidence.
Json describe_levels(const mdmc::Result& result);

/// communities.csv, with a row for each community of each level.
void write_communities(std::ostream& out, const mdmc::Graph& graph, const mdmc::Result& result,
                       const std::vector<LevelProfile>& profiles);

}  // namespace harness
