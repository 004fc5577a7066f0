// A partition with its communities' totals, and the ways in which it can change. The search makes the
// changes, and the model judges them.
#pragma once

#include <cstdint>
#include <vector>

#include "core/solvers/auto/network.hpp"

namespace mdmc::solvers {

/// The totals of one community.
struct Block {
  double size = 0;
  double volume = 0;  ///< the sum of its members' degrees
  double links = 0;   ///< inside it

  Block& operator+=(const Block& other) {
    size += other.size;
    volume += other.volume;
    links += other.links;
    return *this;
  }
  Block& operator-=(const Block& other) { return *this += {-other.size, -other.volume, -other.links}; }
  friend Block operator+(Block a, const Block& b) { return a += b; }
  friend Block operator-(Block a, const Block& b) { return a -= b; }
};

struct Clustering {
  const Network* network = nullptr;
  Labels labels;
  std::vector<Block> blocks;  ///< by label
};

/// A node leaves its community for another.
struct NodeMove {
  NodeId node = 0;
  std::uint32_t community = 0;
  float links_to_new = 0;
  float links_to_old = 0;
};

/// A community joins its partner.
struct Merge {
  std::uint32_t community = 0;
  std::uint32_t partner = 0;
  double links = 0;  ///< between the two
};

/// A community's members are put in some order, and the first `left.size` of them leave it.
struct Cut {
  Block left;
  Block right;
};

}  // namespace mdmc::solvers
