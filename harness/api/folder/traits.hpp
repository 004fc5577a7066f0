// What a node attribute says about a community.
#pragma once

#include <string>
#include <vector>

#include "mdmc/io.hpp"

namespace harness {

class Trait {
 public:
  /// `values` has one for each node, and must outlive this.
  explicit Trait(const std::vector<std::string>& values);

  /// False for names, ids and constants, which say nothing about a group.
  bool informative() const { return informative_; }
  /// The median of a quantity; otherwise the commonest value or two, each with its share of the members.
  std::string describe(const mdmc::Community& members) const;

 private:
  const std::vector<std::string>& values_;
  bool informative_ = false;
  bool quantity_ = false;
};

/// An attribute's value in at most a line, with commas between a list's items.
std::string short_value(std::string_view value);

}  // namespace harness
