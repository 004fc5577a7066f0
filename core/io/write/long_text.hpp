// Files with a line for each node or link. Making the text costs more than writing it, so all threads make
// it.
#pragma once

#include <array>
#include <charconv>
#include <functional>
#include <iosfwd>
#include <span>
#include <string>

#include "mdmc/result.hpp"

namespace mdmc::io {

/// Writes, in order, what `append(first, last, text)` adds for each run of the items below `count`.
void write_in_runs(std::ostream& out, std::size_t count,
                   const std::function<void(std::size_t, std::size_t, std::string&)>& append);

/// The same with `append(item, text)` for each item.
template <class Append>
void write_lines(std::ostream& out, std::size_t count, const Append& append) {
  write_in_runs(out, count, [&](std::size_t first, std::size_t last, std::string& text) {
    for (std::size_t item = first; item < last; ++item) append(item, text);
  });
}

/// In the fewest digits that read back as the same number.
void append_weight(std::string& text, double weight);
void append_probability(std::string& text, double probability);

/// The number that the community goes by in files, from 1; nothing for kNoCommunity.
inline void append_community(std::string& text, const Result& result, CommunityId community) {
  if (community == kNoCommunity) return;
  std::array<char, 10> digits;
  const char* const end = std::to_chars(digits.begin(), digits.end(), result.number(community) + 1).ptr;
  text.append(digits.data(), static_cast<std::size_t>(end - digits.data()));
}

/// Those of the node's memberships in the cover, with `gap` between them.
void append_communities(std::string& text, const Result& result, NodeId node, std::string_view gap);
void append_probabilities(std::string& text, const Result& result, NodeId node, std::string_view gap);

}  // namespace mdmc::io
