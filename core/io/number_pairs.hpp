// Most large edge lists hold two small whole numbers on each line, and those can be read on all threads.
#pragma once

#include <cstdint>
#include <optional>
#include <string_view>
#include <vector>

namespace mdmc::io {

/// The numbers of the rows, two for each, in pieces that follow one another. Returns nothing unless every
/// line, with its end, is two numbers of up to eight digits without leading zeros around one `separator`.
std::optional<std::vector<std::vector<std::uint32_t>>> number_pairs(std::string_view rows, char separator);

}  // namespace mdmc::io
