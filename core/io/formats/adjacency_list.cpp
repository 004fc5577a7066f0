// Adjacency lists: on each row a node, and then its neighbours.
#include <span>

#include "core/io/formats/formats.hpp"
#include "core/io/links/graph_builder.hpp"
#include "core/io/tables/rows.hpp"
#include "core/support/label_index.hpp"

namespace mdmc::io {

// Only networkx's opening comments settle it; the edge-list reader names this format where it might be meant.
bool looks_like_adjacency_list(const Text& text) {
  const std::size_t second_line = text.content.find('\n') + 1;
  return text.content.starts_with('#') && text.content.compare(second_line, 6, "# GMT ") == 0;
}

GraphFile parse_adjacency_list(const Text& text, const GraphReadOptions& options) {
  GraphBuilder builder(text, options);
  LabelIndex nodes;
  Rows rows(text, guess_dialect(text));
  if (options.header == true) rows.next();
  while (rows.next()) {
    if (rows[1].starts_with('{'))
      rows.fail(
          "this is networkx's multiline adjacency list, which is not read; save it with write_edgelist");
    std::string_view head = rows[0];
    if (head.ends_with(':')) head.remove_suffix(1);
    if (head.empty()) rows.fail("the row has neighbours but no node; fill in its first field");
    const NodeId node = nodes.add(head);
    for (const std::string_view neighbour : std::span(rows.fields()).subspan(1)) {
      if (!neighbour.empty()) builder.add_link(node, nodes.add(neighbour), std::nullopt);
    }
  }
  const std::size_t count = nodes.size();
  return std::move(builder).finish(count, std::move(nodes).take_labels());
}

}  // namespace mdmc::io
