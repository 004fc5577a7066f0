// The links in an order in which threads can share a sweep. The nodes are cut into blocks, and a task holds
// the links between two blocks, or inside one. The tasks of a round have no block in common, as in the
// parallel topic models of Yan, Xu and Qi (2009). The blocks depend on the graph alone, so the outcome of a
// sweep does not depend on the threads.
#pragma once

#include <functional>
#include <span>
#include <vector>

#include "core/kernels/links.hpp"
#include "core/support/lists.hpp"

namespace mdmc::solvers {

struct BlockLink {
  NodeId source = 0;
  NodeId target = 0;
  float weight = 0;
  std::uint32_t original = 0;  ///< its place in `Graph::links()`
};

class LinkBlocks {
 public:
  /// Each node goes by its number in `places`. Most links should join nodes whose numbers are near.
  LinkBlocks(const kernels::Links& links, std::span<const NodeId> places, std::size_t communities);

  std::size_t block_count() const { return block_count_; }
  std::size_t task_count() const { return by_task_.size(); }
  /// Task by task.
  std::span<const BlockLink> links() const { return by_task_.items(); }
  /// Where in `links()` a task begins; `task_count()` gives the end.
  std::size_t start(std::size_t task) const { return by_task_.start(task); }

  /// Calls `visit(task, block)` for each task, round by round. Tasks that run at once have different blocks.
  void sweep(const std::function<void(std::size_t, std::size_t)>& visit) const;

 private:
  std::size_t block_count_;
  Lists<BlockLink> by_task_;
};

}  // namespace mdmc::solvers
