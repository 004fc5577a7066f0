// Limits on input. Each lies far above real use, and stops a small file from taking all memory or time.
#pragma once

#include <cstddef>

namespace mdmc::io {

inline constexpr std::size_t kLongestLine = std::size_t{64} << 20U;
/// Levels of GML lists, XML elements or YAML collections.
inline constexpr std::size_t kDeepestNesting = 100;
/// A gzip file may grow to kGzipAllowance bytes, or to kGzipRatio times its size if that is more.
inline constexpr std::size_t kGzipAllowance = std::size_t{64} << 20U;
inline constexpr std::size_t kGzipRatio = 100;
/// A file may declare this many nodes, or one for each of its bytes if that is more.
inline constexpr std::size_t kDeclaredNodes = 5'000'000;
/// Columns of a table of links, and attributes of nodes.
inline constexpr std::size_t kMostColumns = 10'000;

}  // namespace mdmc::io
