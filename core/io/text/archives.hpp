// Compressed files and archives: gzip, bzip2, xz, zstd, zip and tar.
#pragma once

#include <string>
#include <string_view>

#include "core/io/text/text.hpp"

namespace mdmc::io {

bool may_hold_members(std::string_view bytes);

/// Replaces packed content by what it holds, and leaves any other alone. A workbook becomes the text of one
/// sheet, and numpy's archive becomes `Text::arrays`. `member` names the file or the sheet where there are
/// several. One limit holds for all that is unpacked, however it is nested.
void unpack(Text& text, const std::string& member);

}  // namespace mdmc::io
