#include "generators/nearest_points.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "core/graph/label_order.hpp"

namespace mdmc::generators {
namespace {

constexpr std::size_t kLeafPoints = 32;

}  // namespace

struct NearestPoints::Search {
  std::span<const double> centre;
  std::size_t count;
  bool only_present;
  std::vector<double> offsets;  ///< from the centre to the present cell, along each axis
  std::vector<std::pair<double, NodeId>> found;
  double reach = INFINITY;  ///< squared, like all distances here

  void keep_nearest() {
    if (found.size() < count) return;
    std::ranges::nth_element(found, found.begin() + static_cast<std::ptrdiff_t>(count - 1));
    found.resize(count);
    reach = found.back().first;
  }
};

NearestPoints::NearestPoints(std::span<const double> coordinates, std::size_t dimensions)
    : dimensions_(dimensions), points_(coordinates.size() / dimensions), removed_(points_.size()) {
  std::iota(points_.begin(), points_.end(), 0U);
  divide(1, 0, points_.size(), coordinates, 0);
  place_ = places_in(points_);
  for (const NodeId point : points_)
    std::ranges::copy(coordinates.subspan(point * dimensions, dimensions), std::back_inserter(coordinates_));
}

void NearestPoints::divide(std::size_t cell, std::size_t first, std::size_t last,
                           std::span<const double> given, std::size_t axis) {
  cells_.resize(std::max(cells_.size(), cell + 1));
  cells_[cell] = {.axis = axis, .present = last - first};
  if (last - first <= kLeafPoints) return;
  const std::size_t middle = std::midpoint(first, last);
  const auto along = [&](NodeId point) { return given[point * dimensions_ + axis]; };
  std::ranges::nth_element(points_.data() + first, points_.data() + middle, points_.data() + last, {}, along);
  cells_[cell].cut = along(points_[middle]);
  divide(2 * cell, first, middle, given, (axis + 1) % dimensions_);
  divide(2 * cell + 1, middle, last, given, (axis + 1) % dimensions_);
}

void NearestPoints::visit(std::size_t cell, std::size_t first, std::size_t last, double gap,
                          Search& search) const {
  const auto [axis, cut, present] = cells_[cell];
  if (gap > search.reach || (search.only_present && present == 0)) return;
  if (last - first <= kLeafPoints) {
    for (std::size_t place = first; place < last; ++place) {
      if (search.only_present && removed_[place]) continue;
      double distance = 0;
      for (std::size_t at = 0; at < dimensions_; ++at) {
        const double offset = coordinates_[place * dimensions_ + at] - search.centre[at];
        distance += offset * offset;
      }
      if (distance <= search.reach) search.found.emplace_back(distance, points_[place]);
    }
    if (2 * search.found.size() >= 3 * search.count) search.keep_nearest();
    return;
  }
  const std::size_t middle = std::midpoint(first, last);
  const auto visit_half = [&](bool upper, double own_gap) {
    visit(2 * cell + (upper ? 1 : 0), upper ? middle : first, upper ? last : middle, own_gap, search);
  };
  const double offset = search.centre[axis] - cut;
  visit_half(offset >= 0, gap);
  const double before = std::exchange(search.offsets[axis], offset);
  visit_half(offset < 0, gap + offset * offset - before * before);
  search.offsets[axis] = before;
}

Community NearestPoints::nearest(std::span<const double> centre, std::size_t count, bool only_present) const {
  Search search{centre, count, only_present, std::vector<double>(dimensions_)};
  visit(1, 0, points_.size(), 0, search);
  search.keep_nearest();
  Community points;
  for (const auto& entry : search.found) points.push_back(entry.second);
  std::ranges::sort(points);
  return points;
}

void NearestPoints::remove(NodeId point) {
  const std::size_t place = place_[point];
  removed_[place] = true;
  for (std::size_t cell = 1, first = 0, last = points_.size();;) {
    --cells_[cell].present;
    if (last - first <= kLeafPoints) return;
    const std::size_t middle = std::midpoint(first, last);
    cell = 2 * cell + (place >= middle ? 1 : 0);
    (place >= middle ? first : last) = middle;
  }
}

}  // namespace mdmc::generators
