// The folder that `harness detect --out` writes.
#pragma once

#include "harness/system/files.hpp"
#include "harness/system/json.hpp"
#include "mdmc/io.hpp"

namespace harness {

/// The numbers of nodes, links, communities and so on, by name.
Json counts_of(const mdmc::Graph& graph, const mdmc::Result& result);

class CoverPrinter {
 public:
  /// With `by_label`, each community's members are in the order of their labels.
  CoverPrinter(const mdmc::Graph& graph, bool by_label);
  std::string text(mdmc::Cover cover) const;

 private:
  const mdmc::Graph& graph_;
  std::vector<mdmc::NodeId> order_;  ///< empty if the graph has that order
  std::vector<mdmc::NodeId> places_;
};

/// Writes result.json (`facts`, and an overview for the report), cover.tsv, nodes.csv, nodes.json, links.csv,
/// network.graphml, the levels and the report's data. It calls `draw` on any thread, once the files that the
/// report reads are there.
void write_detection(const fs::path& folder, const mdmc::Data& data, const mdmc::Result& result,
                     const mdmc::NodeAttributes& attributes, const Json& facts,
                     const std::function<void()>& draw = {});

}  // namespace harness
