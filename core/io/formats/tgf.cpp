// The trivial graph format: a line for each node's id and label, a line with #, and a line for each link.
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <span>

#include "core/io/formats/formats.hpp"
#include "core/io/links/graph_builder.hpp"
#include "core/io/tables/rows.hpp"
#include "core/io/text/fields.hpp"
#include "core/support/label_index.hpp"

namespace mdmc::io {

// An edge list may have an empty comment too, so the whole file must fit.
bool looks_like_tgf(const Text& text) {
  const std::string_view content = text.content;
  if (content.starts_with('#')) return false;
  for (std::size_t at = content.find('#'); at != std::string_view::npos; at = content.find('#', at + 1)) {
    const std::size_t next = content.find_first_not_of(" \t", at + 1);
    if (content[at - 1] == '\n' && next != std::string_view::npos && content[next] == '\n')
      return links_if_it_parses(parse_tgf, text) > 0;
  }
  return false;
}

GraphFile parse_tgf(const Text& text, const GraphReadOptions& options) {
  GraphBuilder builder(text, options);
  LabelIndex ids;
  std::vector<std::string> labels;
  Lines lines(text);
  while (lines.next() && lines.words() != std::vector<std::string_view>{"#"}) {
    if (lines.words().empty()) continue;
    if (ids.add(lines.words()[0]) < labels.size())
      text.fail(lines.number(),
                fmt::format("a second node has the id {}; give each its own", shown(lines.words()[0])));
    labels.push_back(fmt::format("{}", fmt::join(std::span(lines.words()).subspan(1), " ")));
  }
  while (lines.next()) {
    const std::vector<std::string_view>& words = lines.words();
    if (words.empty()) continue;
    const std::optional<NodeId> source = ids.find(words[0]);
    const std::optional<NodeId> target = words.size() > 1 ? ids.find(words[1]) : std::nullopt;
    if (!source || !target)
      text.fail(lines.number(), "expected the ids of two nodes from above the #; correct the line");
    // A link's label is its weight if it is a number.
    const bool weighted = words.size() == 3 && parse_number(words[2]) && !builder.ignores_weights();
    builder.add_link(*source, *target,
                     weighted ? std::optional(builder.weight_of(words[2], lines.number())) : std::nullopt);
  }
  return std::move(builder).finish(ids.labels(), std::move(labels));
}

}  // namespace mdmc::io
