// Cover files: one community per line, or a node and then its communities, or Pajek's .clu.
#pragma once

#include <string_view>

#include "core/io/text/text.hpp"
#include "mdmc/io.hpp"

namespace mdmc::io {

/// A first line that settles the layout.
inline constexpr std::string_view kLayoutMark = "# one community per line\n";

LabelledCover parse_cover(const Text& text, const CoverReadOptions& options);

}  // namespace mdmc::io
