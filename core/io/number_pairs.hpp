// Most large edge lists hold two whole numbers and perhaps a weight on each line, and those can be read on
// all threads.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "mdmc/graph.hpp"

namespace mdmc::io {

struct NumberPairs {
  std::vector<std::string> labels;  ///< in the order of their first appearance
  std::vector<Link> links;          ///< one for each row
};

/// Returns nothing unless every line, with its end, is two numbers without leading zeros, and if `weighted` a
/// positive weight, with one `separator` between them; and the numbers are small enough to index an array.
std::optional<NumberPairs> number_pairs(std::string_view rows, char separator, bool weighted);

}  // namespace mdmc::io
