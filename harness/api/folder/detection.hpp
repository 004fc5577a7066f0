// The folder that `harness detect --out` writes.
#pragma once

#include "harness/system/files.hpp"
#include "harness/system/json.hpp"
#include "mdmc/io.hpp"

namespace harness {

/// The numbers of nodes, links, communities and so on, by name.
Json counts_of(const mdmc::Graph& graph, const mdmc::Result& result);

/// The cover as it is printed. With `by_label`, the members are in the order of their labels.
mdmc::LabelledCover printed(const mdmc::Cover& cover, const mdmc::Graph& graph, bool by_label);

/// Writes result.json (`facts`, and an overview for the report), cover.tsv, nodes.csv, nodes.json, links.csv,
/// network.graphml, the levels and the report's data.
void write_detection(const fs::path& folder, const mdmc::Data& data, const mdmc::Result& result,
                     const mdmc::NodeAttributes& attributes, const Json& facts);

}  // namespace harness
