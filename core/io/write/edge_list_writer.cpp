// Edge lists that read back as the same graph.
#include <fmt/format.h>

#include <ostream>

#include "core/io/tables/rows.hpp"
#include "core/io/text/fields.hpp"
#include "mdmc/io.hpp"

namespace mdmc {

void write_edge_list(std::ostream& out, const Graph& graph) {
  std::vector<std::string> cells;
  bool all_numbers = true;
  for (NodeId node = 0; node < graph.node_count(); ++node) {
    const std::string label = graph.label(node);
    const bool number = io::parse_count(label).has_value();
    all_numbers &= number;
    cells.push_back(label.find_first_of(" ,;|{[*") == std::string::npos ? io::quoted_if_needed(label, '\t')
                                                                        : io::in_quotes(label));
  }
  // With names for labels, only a header keeps the first link from being taken for one.
  if (!all_numbers) out << io::kOwnHeader << (graph.weighted() ? "\tweight\n" : "\n");
  for (const Link& link : graph.links()) {
    out << cells[link.source] << '\t' << cells[link.target];
    if (graph.weighted()) out << fmt::format("\t{}", link.weight);
    out << '\n';
  }
  for (NodeId node = 0; node < graph.node_count(); ++node) {
    if (graph.degree(node) == 0) out << cells[node] << '\n';
  }
}

}  // namespace mdmc
