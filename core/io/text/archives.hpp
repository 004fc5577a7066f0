// Compressed files and archives: gzip, bzip2, xz, zstd, zip and tar.
#pragma once

#include <string>
#include <string_view>

#include "core/io/text/text.hpp"

namespace mdmc::io {

bool may_hold_members(std::string_view bytes);

/// By a file's first eight bytes: "parquet", or "file" or "stream" for Arrow's own formats; empty for any
/// other.
std::string_view arrow_format(std::string_view bytes);

/// The library has no reader of such files, since Arrow is not packaged everywhere.
using ArrowReader = ColumnTable(const Text& file, std::string_view format);
/// For the whole process; call it before anything is read.
void use_arrow_reader(ArrowReader* reader);

/// Replaces packed content by what it holds, and leaves any other alone. A workbook becomes the text of one
/// sheet, numpy's archive becomes `Text::arrays`, and Arrow's table becomes CSV or `Text::table`. `member`
/// names the file or the sheet where there are several. One limit holds for all that is unpacked, however it
/// is nested.
void unpack(Text& text, const std::string& member);

}  // namespace mdmc::io
