// Parquet and Arrow files, which a Python script reads for the program.
#pragma once

#include "core/io/text/text.hpp"

namespace harness {

/// An `mdmc::io::ArrowReader`. Throws InputError with what to install if no Python has pyarrow.
mdmc::io::ColumnTable read_arrow(const mdmc::io::Text& file, std::string_view format);

}  // namespace harness
