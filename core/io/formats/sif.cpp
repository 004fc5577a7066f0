// Cytoscape's SIF: on each row a node, a kind of interaction, and the nodes that it reaches so.
#include <algorithm>

#include "core/io/formats/formats.hpp"
#include "core/io/links/graph_builder.hpp"
#include "core/io/tables/plausibility.hpp"
#include "core/io/tables/rows.hpp"
#include "core/io/text/fields.hpp"
#include "core/support/label_index.hpp"

namespace mdmc::io {

// The middle column has few words, none of them a node, and the columns beside it share their nodes.
bool looks_like_sif(const Text& text) {
  const std::vector<Row> rows = sample_rows(text, guess_dialect(text));
  LabelIndex sources;
  LabelIndex kinds;
  for (const Row& row : rows) {
    sources.add(row.fields[0]);
    if (row.fields.size() == 2 || (row.fields.size() > 2 && parse_number(row.fields[1]))) return false;
    if (row.fields.size() > 2) kinds.add(row.fields[1]);
  }
  if (kinds.size() == 0 || is_word(rows[0].fields[0], {"source", "from"})) return false;
  const bool usual = std::all_of(kinds.labels().begin(), kinds.labels().end(), [](const std::string& kind) {
    return kind == "pp" || kind == "pd" || kind == "gl" || kind == "interacts with";
  });
  bool shared = false;
  for (const Row& row : rows) {
    if (kinds.find(row.fields[0])) return false;
    for (std::size_t at = 2; at < row.fields.size(); ++at) {
      if (kinds.find(row.fields[at])) return false;
      shared |= !parse_number(row.fields[at]) && sources.find(row.fields[at]);
    }
  }
  // Numbers in the third column are weights, unless they are much the same as those in the first.
  shared |= kinds.size() < 4 && rows.size() > 8 && shared_values(rows, 0, 2) > 0.6;
  return usual || (shared && 2 * kinds.size() <= rows.size());
}

GraphFile parse_sif(const Text& text, const GraphReadOptions& options) {
  GraphBuilder builder(text, options);
  LabelIndex nodes;
  for (Rows rows(text, guess_dialect(text)); rows.next();) {
    if (rows.size() == 2 || rows[0].empty())
      rows.fail(
          "expected a node, an interaction and further nodes; complete the row, or pass --format edgelist");
    const NodeId node = nodes.add(rows[0]);
    for (std::size_t at = 2; at < rows.size(); ++at) {
      if (!rows[at].empty()) builder.add_link(node, nodes.add(rows[at]), std::nullopt);
    }
  }
  const std::size_t count = nodes.size();
  return std::move(builder).finish(count, std::move(nodes).take_labels());
}

}  // namespace mdmc::io
