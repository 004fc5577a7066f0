// LGL: a line "# node", and below it a line for each neighbour, perhaps with a weight.
#include <algorithm>

#include "core/io/formats/formats.hpp"
#include "core/io/links/graph_builder.hpp"
#include "core/io/tables/rows.hpp"
#include "core/io/text/fields.hpp"
#include "core/support/label_index.hpp"

namespace mdmc::io {

// Otherwise these would be comments above an edge list, so the names in them must also be neighbours.
bool looks_like_lgl(const Text& text) {
  constexpr std::size_t kSampledBytes = 1U << 16U;
  if (!text.content.starts_with("# ")) return false;
  const std::string_view start =
      std::string_view(text.content).substr(0, text.content.find('\n', kSampledBytes));
  LabelIndex heads;
  LabelIndex neighbours;
  bool weights = false;
  for (const std::string_view line : words_of(start, "\n")) {
    const std::vector<std::string_view> words = words_of(line, " \t");
    if (words.empty()) continue;
    const bool head = words[0] == "#";
    if (words.size() > 2 || (head && words.size() < 2) ||
        (!head && words.size() == 2 && !parse_number(words[1])))
      return false;
    if (words[0].find_first_of(",;|") != std::string_view::npos) return false;
    head ? heads.add(words[1]) : neighbours.add(words[0]);
    weights |= !head && words.size() == 2;
  }
  return neighbours.size() > 0 &&
         (!weights || std::any_of(heads.labels().begin(), heads.labels().end(),
                                  [&](const std::string& head) { return neighbours.find(head); }));
}

GraphFile parse_lgl(const Text& text, const GraphReadOptions& options) {
  GraphBuilder builder(text, options);
  builder.set_direction(Direction::kUndirected);
  LabelIndex nodes;
  std::optional<NodeId> node;
  for (Lines lines(text); lines.next();) {
    const std::vector<std::string_view>& words = lines.words();
    if (words.empty()) continue;
    if (words.size() == 2 && words[0] == "#") {
      node = nodes.add(words[1]);
    } else if (node && words.size() <= 2 && words[0] != "#") {
      const bool weighted = words.size() == 2 && !builder.ignores_weights();
      builder.add_link(*node, nodes.add(words[0]),
                       weighted ? std::optional(builder.weight_of(words[1], lines.number())) : std::nullopt);
    } else {
      text.fail(
          lines.number(),
          "expected '# node', or a neighbour and its weight; correct the line, or pass --format edgelist");
    }
  }
  const std::size_t count = nodes.size();
  return std::move(builder).finish(count, std::move(nodes).take_labels());
}

}  // namespace mdmc::io
