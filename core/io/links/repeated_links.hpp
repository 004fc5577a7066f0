// Makes one link of all that a file lists between two nodes.
#pragma once

#include <cstddef>
#include <vector>

#include "mdmc/graph.hpp"

namespace mdmc::io {

struct Repeats {
  std::size_t self_loops = 0;
  std::size_t same_direction = 0;
  std::size_t both_directions = 0;
  bool asymmetric = false;  ///< the two directions of some link differ in weight
};

/// Leaves each link once and no self-loop, in the order of `Graph::links()`. Repeats in one direction add up
/// if the links are `weighted`. A file in which both directions always carry the same weight lists an
/// undirected graph twice. Otherwise the directions are separate observations, and add up.
Repeats merge_repeats(std::vector<Link>& links, std::size_t node_count, bool weighted);

}  // namespace mdmc::io
