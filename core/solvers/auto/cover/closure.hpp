// The one test between the two models of overlap. Real networks close more triangles than independent links
// do, and any joint model would explain those with memberships. Over paths of two links, let A be 1 if the
// path's ends are linked, and p the chance of that under the model. The closure beyond the model is
//
//   r = mean (A − p) (1 − p) / √(mean p (1 − p)),
//
// which is 0 if the model is true. The factor 1 − p keeps cliques, where p is just short of 1, from counting.
// In a network without triangles, such as a two-mode one, the paths have three links.
#pragma once

#include "core/solvers/auto/cover/joint/joint_model.hpp"

namespace mdmc::solvers {

class Closure {
 public:
  /// Draws a sample of the paths.
  explicit Closure(const JointModel& model);

  /// r
  double beyond(const JointModel& model) const;
  bool lacks_triangles() const { return lacks_triangles_; }

 private:
  struct Path {
    NodeId first;
    NodeId last;
    float weight;  ///< the paths that begin with one link share a weight of 1
    bool closed;
  };

  void draw_paths(const Network& network);

  std::vector<Path> paths_;
  bool lacks_triangles_ = false;
};

}  // namespace mdmc::solvers
