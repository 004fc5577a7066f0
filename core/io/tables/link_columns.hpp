// Which columns of a table hold the links' ends, weights, signs, and layers or times.
#pragma once

#include "core/io/tables/edge_list_layout.hpp"
#include "core/io/tables/sample.hpp"

namespace mdmc::io {

/// Sets the `layout`'s columns, and notes what a user should check. `names` is empty if there are none.
void choose_columns(const Text& text, const GraphReadOptions& options, const Fields& names, Sample links,
                    EdgeListLayout& layout);

/// The column that is called sign, if it holds signs.
Column sign_column(const Fields& names, Sample links, EdgeListLayout& layout);

/// Warns of each column whose name suggests weights, and that has no role.
void mention_unused_weights(const GraphReadOptions& options, EdgeListLayout& layout);

/// The user's name or number for the column of layers or times, or nothing.
std::string relation_column(const GraphReadOptions& options);

}  // namespace mdmc::io
