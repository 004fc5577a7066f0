// The files of a detection that have a row for each node or link.
#pragma once

#include <filesystem>

#include "mdmc/result.hpp"

namespace harness {

/// nodes.csv, nodes.json and links.csv.
void write_long_tables(const std::filesystem::path& folder, const mdmc::Graph& graph,
                       const mdmc::Result& result);

}  // namespace harness
