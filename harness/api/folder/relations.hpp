// The files of a detection that has layers, time or a warm start.
#pragma once

#include "harness/system/files.hpp"
#include "harness/system/json.hpp"
#include "mdmc/fit.hpp"

namespace harness {

/// The event's kind by name, and its communities counted from `first_number`.
Json event_json(const mdmc::Event& event, std::uint32_t first_number = 1);

/// For result.json: `layers`, `changes` and `timeline`, as far as the result has them.
Json describe_relations(const mdmc::Data& data, const mdmc::Result& result);

/// Writes layers.csv, or timeline.csv and events.csv.
void write_relations(const fs::path& folder, const mdmc::Data& data, const mdmc::Result& result);

}  // namespace harness
