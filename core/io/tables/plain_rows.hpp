// The rows of most large files are all alike and hold nothing unusual, and those can be read on all threads.
#pragma once

#include <optional>

#include "core/io/tables/edge_list_layout.hpp"
#include "core/io/tables/numbering.hpp"

namespace mdmc::io {

/// Reads from the `first` row to the end. Returns nothing unless every line, with its end, has the first's
/// columns with one separator between them, a positive weight in all or none, and nothing that `Rows` would
/// skip, trim or unescape.
std::optional<NumberedLinks> read_plain_rows(const Rows& first, const EdgeListLayout& columns,
                                             const GraphReadOptions& options);

/// The same for rows of two node numbers from 1 to `node_count`, with blanks between them.
std::optional<std::vector<Link>> read_numbered_rows(const Rows& first, std::size_t node_count, bool weighted);

struct ListLayout {
  std::size_t node_count = 0;
  std::size_t skipped = 0;   ///< words before a line's neighbours
  bool has_weights = false;  ///< one after each neighbour
  bool reads_weights = false;
};

/// The same for lines that list the neighbours of node 1, node 2 and so on.
std::optional<std::vector<Link>> read_numbered_lists(std::string_view rows, const ListLayout& layout);

}  // namespace mdmc::io
