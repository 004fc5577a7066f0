// Element-centric similarity. A walker goes from a node to one of its communities, and on to one of that
// one's members. The score compares where each node's walker spends its time in the two covers.
#include <Eigen/SparseLU>
#include <map>

#include "core/metrics/cover_pair.hpp"
#include "mdmc/metrics.hpp"

namespace mdmc {
namespace {

constexpr double kGoesOn = 0.9;

/// The walk, followed from community to community.
class CommunityWalk {
 public:
  explicit CommunityWalk(const metrics::IndexedCover& cover) : cover_(cover) {
    const auto count = static_cast<int>(cover.communities.size());
    std::vector<Eigen::Triplet<double, std::uint32_t>> entries;
    for (std::uint32_t from = 0; from < cover.communities.size(); ++from) {
      entries.emplace_back(from, from, 1);
      for (const NodeId node : cover.communities[from]) {
        for (const std::uint32_t to : cover.by_node[node])
          entries.emplace_back(to, from, -kGoesOn * share_of(node) / cover.size_of(from));
      }
    }
    Eigen::SparseMatrix<double> steps(count, count);
    steps.setFromTriplets(entries.begin(), entries.end());
    solver_.compute(steps);
  }

  void start_at(NodeId node) {
    Eigen::VectorXd first = Eigen::VectorXd::Zero(solver_.rows());
    for (const std::uint32_t community : cover_.by_node[node])
      first[community] = (1 - kGoesOn) * share_of(node);
    visits_ = solver_.solve(first);
  }

  /// The node's share of the arrivals.
  double arrivals_at(NodeId node) const {
    double sum = 0;
    for (const std::uint32_t community : cover_.by_node[node])
      sum += visits_[community] / cover_.size_of(community);
    return sum;
  }

 private:
  double share_of(NodeId node) const { return 1 / static_cast<double>(cover_.by_node[node].size()); }

  const metrics::IndexedCover& cover_;
  Eigen::SparseLU<Eigen::SparseMatrix<double>> solver_;
  Eigen::VectorXd visits_;
};

// One node for each combination of memberships, and how many have it.
std::vector<std::pair<NodeId, double>> kinds_of_node(const metrics::CoverPair& pair) {
  std::map<std::pair<Community, Community>, std::pair<NodeId, double>> alike;
  for (NodeId node = 0; node < pair.node_count; ++node) {
    const auto one = pair.first.by_node[node];
    const auto other = pair.second.by_node[node];
    auto& kind = alike[{Community(one.begin(), one.end()), Community(other.begin(), other.end())}];
    kind = {node, kind.second + 1};
  }
  std::vector<std::pair<NodeId, double>> kinds;
  kinds.reserve(alike.size());
  for (const auto& entry : alike) kinds.push_back(entry.second);
  return kinds;
}

}  // namespace

double element_centric_similarity(const Cover& first, const Cover& second) {
  metrics::CoverPair pair(first, second);
  if (const auto score = pair.trivial_score()) return *score;
  pair.add_singletons();
  double sum = 0;
  if (!pair.first.overlaps() && !pair.second.overlaps()) {
    pair.for_each_intersection([&](std::size_t one, std::size_t other, double both) {
      sum += both * both / std::max(pair.first.size_of(one), pair.second.size_of(other));
    });
    return sum / static_cast<double>(pair.node_count);
  }
  const std::vector<std::pair<NodeId, double>> kinds = kinds_of_node(pair);
  CommunityWalk one(pair.first);
  CommunityWalk other(pair.second);
  for (const auto& [start, starts] : kinds) {
    one.start_at(start);
    other.start_at(start);
    for (const auto& [end, ends] : kinds)
      sum += starts * ends * std::min(one.arrivals_at(end), other.arrivals_at(end));
  }
  return sum / static_cast<double>(pair.node_count);
}

}  // namespace mdmc
