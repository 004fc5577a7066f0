// harness inspect: shows how a file is read, without detecting.
#include <fmt/format.h>

#include <algorithm>
#include <iostream>

#include "harness/api/reader_options.hpp"
#include "harness/commands/shared.hpp"
#include "harness/system/console.hpp"

namespace harness {

int inspect_command(const InspectArguments& arguments) {
  constexpr std::size_t kShownLinks = 10;
  const mdmc::GraphFile file = mdmc::read_graph(
      arguments.graph,
      graph_read_options(reading_settings(arguments.graph, arguments.reading, arguments.columns)));
  std::cout << printable(file.notice()) << '\n';
  for (const auto& [name, values] : file.attributes)
    std::cout << "node attribute: " << printable(name) << '\n';
  const mdmc::Graph& graph = file.graph;
  for (const mdmc::Link& link : graph.links().first(std::min(kShownLinks, graph.link_count()))) {
    std::cout << fmt::format("  {} -- {}{}\n", printable(graph.label(link.source)),
                             printable(graph.label(link.target)),
                             graph.weighted() ? fmt::format("  {}", link.weight) : "");
  }
  if (graph.link_count() > kShownLinks) std::cout << "  …\n";
  return kDone;
}

}  // namespace harness
