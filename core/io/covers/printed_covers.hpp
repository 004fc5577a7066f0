// Covers as programs print their lists, sets and dictionaries.
#pragma once

#include <optional>

#include "core/io/text/text.hpp"
#include "mdmc/cover.hpp"

namespace mdmc::io {

/// Lists in brackets such as CDlib's JSON, a dictionary by node or by community, or lines that begin with a
/// name and a colon. Returns nothing unless the whole text has one of these forms.
std::optional<LabelledCover> parse_printed_cover(const Text& text);

/// The items of a cell that holds a list or a set as Python prints it.
std::optional<std::vector<std::string>> printed_list(std::string_view cell);

}  // namespace mdmc::io
