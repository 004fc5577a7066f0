// report_data.json: what the report of a detection shows. python/mdmc/figures/explorer/data.js reads it.
#pragma once

#include "harness/api/folder/profiles.hpp"
#include "harness/system/files.hpp"
#include "mdmc/io.hpp"

namespace harness {

inline constexpr const char* kReportData = "report_data.json";

/// The defaults keep the report under about 20 MB. Beyond them, the best-linked nodes and an even sample of
/// their links are kept; what is said of communities still comes from the whole graph.
struct ReportBudget {
  std::size_t node_bytes = 12'000'000;
  std::size_t links = 1'200'000;
};

std::string report_data(const mdmc::Graph& graph, const mdmc::Result& result,
                        const mdmc::NodeAttributes& attributes, const std::vector<LevelProfile>& profiles,
                        ReportBudget budget = {});

/// For a folder without the file, as release 1 wrote it: makes it from network.graphml, if that is there.
void restore_report_data(const fs::path& folder);

}  // namespace harness
