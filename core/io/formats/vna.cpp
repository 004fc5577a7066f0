// NetDraw's VNA: a table of nodes under *Node data, and one of links under *Tie data. Each begins with a
// header.
#include "core/io/formats/formats.hpp"
#include "core/io/links/graph_builder.hpp"
#include "core/io/tables/rows.hpp"
#include "core/io/text/column_names.hpp"
#include "core/io/text/fields.hpp"
#include "core/support/label_index.hpp"

namespace mdmc::io {

bool looks_like_vna(const Text& text) {
  Rows rows(text, {});
  return text.content[text.content.find_first_not_of(" \t\n")] == '*' && rows.next() &&
         is_word(rows[0], {"node", "tie"}) && is_word(rows[1], {"data", "properties"});
}

GraphFile parse_vna(const Text& text, const GraphReadOptions& options) {
  GraphBuilder builder(text, options);
  LabelIndex nodes;
  std::string section;
  std::vector<std::string> names;
  std::size_t weight = 0;  // its column, if that is not 0
  for (Rows rows(text, {}); rows.next();) {
    if (rows[0].starts_with('*')) {
      section = lower_case(rows[0]) + ' ' + lower_case(rows[1]);
      rows.next();
      names.assign(rows.fields().begin(), rows.fields().end());
      if (section != "*tie data" || names.size() < 3 || builder.ignores_weights()) continue;
      const std::optional<std::string> name =
          names.size() == 3 && options.weight.empty()
              ? names[2]
              : builder.weight_attribute({names.begin() + 2, names.end()});
      weight = name ? static_cast<std::size_t>(std::ranges::find(names, *name) - names.begin()) : 0;
    } else if (section == "*node data") {
      const NodeId node = nodes.add(rows[0]);
      for (std::size_t at = 1; at < std::min(rows.size(), names.size()); ++at)
        builder.set_attribute(node, names[at], rows[at]);
    } else if (section == "*tie data") {
      if (rows.size() < 2) rows.fail("expected two nodes; complete the row");
      const NodeId source = nodes.add(rows[0]);
      builder.add_link(
          source, nodes.add(rows[1]),
          weight > 0 ? std::optional(builder.weight_of(rows[weight], rows.line())) : std::nullopt);
    }
  }
  if (!builder.has_links()) text.fail("it has no links under *Tie data, so it looks truncated; get it again");
  return builder.finish(nodes.size(), nodes.labels());
}

}  // namespace mdmc::io
