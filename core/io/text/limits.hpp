// Limits on input. Each lies far above real use, and stops a small file from taking all memory or time.
#pragma once

#include <cstddef>

namespace mdmc::io {

/// Files are read and unpacked in pieces of this size.
inline constexpr std::size_t kBufferBytes = 1U << 16U;
inline constexpr std::size_t kLongestLine = std::size_t{64} << 20U;
/// Levels of GML lists, XML elements, or JSON or YAML collections.
inline constexpr std::size_t kDeepestNesting = 100;
/// A packed file may grow to kUnpackedAllowance bytes, or to kUnpackedRatio times its size if that is more.
inline constexpr std::size_t kUnpackedAllowance = std::size_t{64} << 20U;
inline constexpr std::size_t kUnpackedRatio = 100;
/// Layers of packing, of which a compressed tar of compressed files has three.
inline constexpr std::size_t kDeepestPacking = 4;
inline constexpr std::size_t kMostMembers = 10'000;
inline constexpr std::size_t kMostSheets = 1000;
/// The XML tags of a sheet, which take far more memory than their text: so many for each byte of the
/// workbook.
inline constexpr std::size_t kSheetTagsPerByte = 4;
inline constexpr std::size_t kLeastSheetTags = 2'000'000;
/// A file may declare this many nodes, or one for each of its bytes if that is more.
inline constexpr std::size_t kDeclaredNodes = 5'000'000;
/// Columns of a table of links, and attributes of nodes.
inline constexpr std::size_t kMostColumns = 10'000;
/// No more rows than these are looked at to decide what a table's columns hold.
inline constexpr std::size_t kMostJudgedRows = 100'000;

}  // namespace mdmc::io
