// Whether a table looks like a list of links. The reader of edge lists takes whatever no other reader claims,
// so it must not take just anything.
#pragma once

#include "core/io/tables/edge_list_layout.hpp"

namespace mdmc::io {

/// Of the distinct values in two columns, the share that both have.
double shared_values(std::span<const Row> rows, std::size_t one, std::size_t other);

/// Fails, or adds a warning to the layout, unless the chosen columns look like the ends of links. `more`
/// gives many more rows than the `sample`, and is called only in doubt.
void check_ends(const Text& text, std::span<const Row> sample, const std::function<std::vector<Row>()>& more,
                EdgeListLayout& layout);

/// Warns if the labels of a table's rows have hardly met, so that its graph falls apart into single links.
std::optional<std::string> lone_links_warning(const Graph& graph);

/// Warnings about a graph that was read from a table: nodes that mark missing values, headings or a header.
std::vector<std::string> suspect_nodes(const Graph& graph, const std::vector<std::string>& header);

}  // namespace mdmc::io
