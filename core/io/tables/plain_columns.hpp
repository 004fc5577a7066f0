// The links of a table of binary columns, read without turning it into text.
#pragma once

#include <optional>

#include "core/io/tables/edge_list_layout.hpp"
#include "core/io/tables/numbering.hpp"

namespace mdmc::io {

/// What `read_plain_rows` would give for the table's CSV. Returns nothing unless both ends are whole numbers
/// or texts without control characters, no cell of a link is missing, no weight is 0, and no other column is
/// used.
std::optional<NumberedLinks> read_plain_columns(const ColumnTable& table, const EdgeListLayout& layout,
                                                const GraphReadOptions& options);

}  // namespace mdmc::io
