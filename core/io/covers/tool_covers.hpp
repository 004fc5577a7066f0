// Covers in the forms that other tools write.
#pragma once

#include <optional>

#include "core/io/text/text.hpp"
#include "mdmc/cover.hpp"

namespace mdmc::io {

/// Infomap's .clu and .tree, lists in brackets such as CDlib's JSON, GMT, named circles, or a table with a
/// column for each community. Returns nothing unless the whole text has one of these forms.
std::optional<LabelledCover> parse_tool_cover(const Text& text);

/// The items of a cell that holds a list or a set as Python prints it.
std::optional<std::vector<std::string>> printed_list(std::string_view cell);

}  // namespace mdmc::io
