// Tables of numbers whose rows and columns are different things, such as people and events.
#pragma once

#include "core/io/text/text.hpp"
#include "mdmc/io.hpp"

namespace mdmc::io {

/// Unless it is `asked_for`, it must have many zeros or empty cells, which a list of links never has.
bool is_incidence_table(const Text& text, bool asked_for);

GraphFile parse_incidence_table(const Text& text, const GraphReadOptions& options);

}  // namespace mdmc::io
