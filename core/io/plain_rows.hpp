// Most large edge lists hold two plain labels and perhaps a weight on each line, and those can be read on all
// threads.
#pragma once

#include <optional>

#include "core/io/edge_list_layout.hpp"
#include "core/io/numbering.hpp"

namespace mdmc::io {

/// Reads from the `first` row to the end. Returns nothing unless every line, with its end, is two labels and
/// in all or none a positive weight, with one separator between them, and nothing that `Rows` would skip,
/// trim or unescape.
std::optional<NumberedLinks> read_plain_rows(const Rows& first, const EdgeListLayout& columns,
                                             bool ignores_weights);

/// The same for rows of two node numbers from 1 to `node_count`, with blanks between them.
std::optional<std::vector<Link>> read_numbered_rows(const Rows& first, std::size_t node_count, bool weighted);

}  // namespace mdmc::io
