// The settings of the graph and cover readers.
#pragma once

#include <string>
#include <vector>

#include "harness/system/json.hpp"
#include "mdmc/io.hpp"

namespace harness {

std::vector<std::string> format_names();
std::vector<std::string> layout_names();
/// Reader options from a map that may hold `format`, `header`, `columns` and `weight`.
mdmc::GraphReadOptions graph_read_options(const Json& settings);
/// The same for `attribute`, `layout` and `header`.
mdmc::CoverReadOptions cover_read_options(const Json& settings);

}  // namespace harness
