// Numbers the nodes of a file's rows in the order of their first appearance, on all threads.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "core/support/lists.hpp"
#include "mdmc/graph.hpp"

namespace mdmc::io {

/// The rows from this one on have this layer or time.
struct RelationRun {
  std::size_t first_row = 0;
  std::string_view name;
};

struct NumberedLinks {
  std::vector<std::string> labels;
  std::vector<Link> links;  ///< one for each row
  bool weighted = false;
  std::vector<RelationRun> relations;
};

/// Some rows that follow each other.
template <class Ends>
struct Piece {
  Ends ends;                                ///< two for each row
  std::vector<double> weights;              ///< one for each row, or none
  std::vector<RelationRun> relations = {};  ///< with the rows counted in the piece
};

using Numbers = std::vector<std::uint32_t>;

/// Names, in groups by their hash, so that each group can be looked up in a small table of its own.
class Names {
 public:
  struct Name {
    const char* start = nullptr;
    std::uint32_t length = 0;
    std::uint32_t place = 0;
  };
  static constexpr std::size_t kGroups = 64;

  Names() = default;
  explicit Names(const std::vector<std::string_view>& names);

  Lists<Name> groups;
};

/// A longer label is left to the reader of single rows, which has its own limit.
inline constexpr std::size_t kLongestPlainField = 1000;

/// Both return nothing for no pieces. The first takes an array as long as the largest number, and returns
/// nothing if that is over `most`. With `by_value`, the nodes are in the order of their numbers instead.
std::optional<NumberedLinks> numbered(std::vector<Piece<Numbers>> pieces, std::size_t most, bool by_value);
std::optional<NumberedLinks> numbered(std::vector<Piece<Names>> pieces);

}  // namespace mdmc::io
