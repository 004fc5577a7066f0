// METIS: the numbers of nodes and links, and then each node's neighbours on a line of its own.
#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "core/io/formats/formats.hpp"
#include "core/io/links/graph_builder.hpp"
#include "core/io/tables/plain_rows.hpp"
#include "core/io/text/fields.hpp"

namespace mdmc::io {
namespace {

bool next_line(Lines& lines) {
  while (lines.next()) {
    if (lines.words().empty() || !lines.words()[0].starts_with('%')) return true;
  }
  return false;
}

// Returns the number of link ends listed.
std::uint64_t add_lists(const Text& text, Lines& lines, const ListLayout& layout, GraphBuilder& builder) {
  if (std::optional<std::vector<Link>> links = read_numbered_lists(lines.rest(), layout)) {
    const std::uint64_t ends = links->size();
    builder.set_links(std::move(*links), layout.reads_weights);
    return ends;
  }
  const std::size_t step = layout.has_weights ? 2 : 1;
  std::uint64_t ends = 0;
  for (NodeId node = 0; next_line(lines); ++node) {
    const std::vector<std::string_view>& words = lines.words();
    if (words.empty()) continue;
    if (node >= layout.node_count || words.size() < layout.skipped ||
        (words.size() - layout.skipped) % step != 0)
      text.fail(lines.number(),
                "this line does not fit the counts and the format on the first; correct either");
    for (std::size_t at = layout.skipped; at < words.size(); at += step, ++ends) {
      builder.add_link(node, builder.numbered_node(words[at], layout.node_count, lines.number()),
                       layout.reads_weights ? std::optional(builder.weight_of(words[at + 1], lines.number()))
                                            : std::nullopt);
    }
  }
  return ends;
}

}  // namespace

// Any line of two numbers might begin one, so the whole file must agree with it.
bool looks_like_metis(const Text& text) { return links_if_it_parses(parse_metis, text) > 1; }

GraphFile parse_metis(const Text& text, const GraphReadOptions& options) {
  GraphBuilder builder(text, options);
  Lines lines(text);
  next_line(lines);
  std::vector<std::string_view> header = lines.words();
  if (header.size() < 2 || header.size() > 4 ||
      (header.size() > 2 && header[2].find_first_not_of("01") != std::string_view::npos))
    text.fail(lines.number(), "expected the numbers of nodes and links, and perhaps a format of 0s and 1s");
  header.resize(4, "0");
  const std::size_t nodes = builder.declared_nodes(header[0], lines.number());
  const std::uint64_t format = parse_count(header[2]).value_or(0);
  const std::uint64_t node_weights =
      std::clamp<std::uint64_t>(parse_count(header[3]).value_or(1), 1, text.content.size());
  const ListLayout layout{.node_count = nodes,
                          .skipped = format / 100 % 10 + format / 10 % 10 * node_weights,
                          .has_weights = format % 10 == 1,
                          .reads_weights = format % 10 == 1 && !builder.ignores_weights()};

  const std::uint64_t ends = add_lists(text, lines, layout, builder);
  if (ends % 2 != 0 || parse_count(header[1]) != ends / 2)
    text.fail(fmt::format("it declares {} links but lists {} ends; check whether it is truncated",
                          shown(header[1]), ends));
  GraphFile file = std::move(builder).finish(nodes, {});
  if (std::exchange(file.report.directions_merged, 0) != ends / 2)
    text.fail("some link is listed at only one of its ends; list it at both");
  return file;
}

}  // namespace mdmc::io
