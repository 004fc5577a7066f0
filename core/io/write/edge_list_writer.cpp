// Edge lists that read back as the same graph.
#include <ostream>

#include "core/io/tables/rows.hpp"
#include "core/io/text/fields.hpp"
#include "core/io/write/long_text.hpp"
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
  const std::span<const Link> links = graph.links();
  io::write_lines(out, graph.link_count(), [&](std::size_t index, std::string& text) {
    const Link& link = links[index];
    text.append(cells[link.source]).append(1, '\t').append(cells[link.target]);
    if (graph.weighted()) io::append_weight(text += '\t', link.weight);
    text += '\n';
  });
  for (NodeId node = 0; node < graph.node_count(); ++node) {
    if (graph.degree(node) == 0) out << cells[node] << '\n';
  }
}

}  // namespace mdmc
