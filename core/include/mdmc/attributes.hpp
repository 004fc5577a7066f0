// What is known about the nodes, as a sparse table.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "mdmc/cover.hpp"

namespace mdmc {

/// A column has one likelihood, and its own say in the result.
struct AttributeColumn {
  enum class Kind {
    kCounts,  ///< of its features: one for a category, one each for tags, or any number for words
    kNumber,  ///< a real number, in its only feature
  };
  std::string name;
  Kind kind = Kind::kCounts;
};

/// One category, tag, word or number.
struct Feature {
  std::string name;
  std::uint32_t column = 0;
};

struct AttributeEntry {
  NodeId node = 0;
  std::uint32_t feature = 0;
  float value = 1;
};

/// A node with no entry in a column has a missing value there. No two entries may have the same node and
/// feature, and counts must be positive.
struct Attributes {
  std::vector<AttributeColumn> columns;
  std::vector<Feature> features;
  std::vector<AttributeEntry> entries;

  bool empty() const { return entries.empty(); }
};

/// For each community, the names of the few features that set its members apart most, the most telling first.
/// A number's has "high" or "low" in front. It takes time linear in the members' entries.
std::vector<std::vector<std::string>> telling_attributes(const Attributes& attributes, const Cover& cover,
                                                         std::size_t node_count);

}  // namespace mdmc
