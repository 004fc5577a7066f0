// The two sides of a network, by what its file says or by its links.
#pragma once

#include "core/io/text/text.hpp"
#include "mdmc/io.hpp"

namespace mdmc::io {

/// 0 for the nodes that are only sources, and 1 for those that are only targets; nothing if any is both.
Sides sides_by_column(std::span<const Link> links, std::size_t node_count);

/// `declared` is what the file says, and `by_column` how it lists its links. Under `two_mode` it fails for a
/// link inside one side.
Sides sides_of(GraphFile& file, Sides declared, const Sides& by_column, const GraphReadOptions& options,
               const Text& text);

/// Where the two sides share a label, or `always`, those of the second get "right " in front. Returns whether
/// they did.
bool tell_sides_apart(std::vector<std::string>& labels, const Sides& sides, bool always = false);

}  // namespace mdmc::io
