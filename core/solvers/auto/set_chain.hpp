// A Markov chain over all nodes' sets of communities, under the model of set_model.hpp, whose parameters are
// fitted again after each sweep.
#pragma once

#include <tbb/enumerable_thread_specific.h>

#include <cstdint>
#include <vector>

#include "core/solvers/auto/set_fit.hpp"
#include "mdmc/detect.hpp"

namespace mdmc::solvers {

class SetChain {
 public:
  /// Starts with each node in the one community that `labels` gives it. `keep_count` pins one node in each
  /// community, so that none empties and no two become the same.
  SetChain(const Network& network, const Labels& labels, bool keep_count, const Hooks& hooks);
  SetChain(const SetChain&) = delete;
  SetChain& operator=(const SetChain&) = delete;
  ~SetChain() = default;

  const Network& network() const { return network_; }
  const NodeSets& sets() const { return sets_; }
  const SetModel& model() const { return model_; }
  std::size_t sweeps() const { return sweeps_; }

  /// See `SetFit::update_model` for `exploration`.
  void sweep(Random& random, double exploration = 0);

  /// Makes the members of `community` members of `partner` instead, and fits the model again.
  void merge(std::uint32_t community, std::uint32_t partner);
  void set_trust(double trust) { model_.trust = static_cast<float>(trust); }
  /// Goes back to an earlier state.
  void restore(NodeSets sets, SetModel model);

 private:
  void reassign(NodeId node, std::span<const std::uint32_t> communities);
  void redraw(int steps, std::uint64_t seed, double exploration);
  void count_in(NodeId node, double sign);
  double overlap_evidence();
  void pin_anchors();

  const Network& network_;
  const Hooks& hooks_;
  NodeSets sets_;
  SetModel model_;
  SetFit fit_;
  std::vector<bool> pinned_;
  tbb::enumerable_thread_specific<SetDraw> draws_;
  std::vector<DrawnSet> drawn_;
  std::size_t sweeps_ = 0;
};

}  // namespace mdmc::solvers
