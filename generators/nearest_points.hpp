// Exact nearest neighbours among points that can be taken out, by a k-d tree.
#pragma once

#include <span>
#include <vector>

#include "mdmc/cover.hpp"

namespace mdmc::generators {

class NearestPoints {
 public:
  /// The `coordinates` are those of point 0, then those of point 1, and so on.
  NearestPoints(std::span<const double> coordinates, std::size_t dimensions);

  /// Ascending. With `only_present`, those that were removed do not count.
  Community nearest(std::span<const double> centre, std::size_t count, bool only_present) const;
  void remove(NodeId point);
  bool present(NodeId point) const { return !removed_[place_[point]]; }

 private:
  struct Search;
  /// A cell holds a range of places, and its halves are the cells 2i and 2i + 1.
  struct Cell {
    std::size_t axis = 0;
    double cut = 0;
    std::size_t present = 0;
  };

  void divide(std::size_t cell, std::size_t first, std::size_t last, std::span<const double> given,
              std::size_t axis);
  void visit(std::size_t cell, std::size_t first, std::size_t last, double gap, Search& search) const;

  std::size_t dimensions_;
  std::vector<NodeId> points_;  ///< by place, as the next two are
  std::vector<double> coordinates_;
  std::vector<bool> removed_;
  std::vector<NodeId> place_;
  std::vector<Cell> cells_;
};

}  // namespace mdmc::generators
