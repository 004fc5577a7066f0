// What stands above the links of an edge list: titles, a header, or names in a comment.
#pragma once

#include "core/io/tables/sample.hpp"

namespace mdmc::io {

inline constexpr std::size_t kMostTitles = 20;

struct Preamble {
  std::size_t titles = 0;  ///< rows
  bool header = false;
};

/// `header` is what the user has said, if anything.
Preamble find_preamble(Sample rows, char separator, std::optional<bool> header);

/// SNAP and others name the columns in the last comment before the links.
Fields names_in_comment(const Text& text, Dialect dialect);

}  // namespace mdmc::io
