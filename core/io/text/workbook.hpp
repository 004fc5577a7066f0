// Excel's .xlsx workbooks (ECMA-376).
#pragma once

#include <cstddef>
#include <functional>
#include <string>

#include "core/io/text/text.hpp"

namespace mdmc::io {

inline constexpr std::string_view kMemberAdvice =
    "with --member NAME (for a cover, --truth-member or --cover-member)";

/// Gives one file of the workbook's archive, or nothing if there is none of that name.
using ReadPart = std::function<std::string(const std::string&)>;

/// Makes `text` the rows of one sheet, with tabs between the cells and each on the line of its number, so
/// that every reader of tables can take it. Without a `name`, it is the one sheet with content, or the one
/// that is named like a table of links. Fails if the text would pass `most_bytes`.
void read_sheet(Text& text, const ReadPart& read, const std::string& name, std::size_t most_bytes);

}  // namespace mdmc::io
