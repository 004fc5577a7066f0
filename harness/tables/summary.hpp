// Records to tables: summary.json, summary.csv, and the table on the terminal.
#pragma once

#include <ostream>
#include <string>
#include <vector>

#include "harness/store/store.hpp"

namespace harness {

/// The content of summary.json. Only planned trials count, and failed ones enter no mean.
Json summarise(const Experiment& experiment, const std::vector<Trial>& plan, const Records& records);

void write_summary_csv(std::ostream& out, const Json& summary);
void write_groups_csv(std::ostream& out, const Json& groups);
void print_summary(std::ostream& out, const Json& summary);

/// Writes summary.json, summary.csv and, if there are groups, groups.csv.
void write_summary_files(const fs::path& folder, const Json& summary);

/// Summarises the store into its folder, and prints the table.
void write_tables(const Experiment& experiment, const std::vector<Trial>& plan, const Store& store);

}  // namespace harness
