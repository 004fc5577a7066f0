#include "core/solvers/steer/size_limits.hpp"

#include <algorithm>
#include <set>
#include <span>
#include <utility>

#include "core/graph/structure.hpp"
#include "core/solvers/auto/guards.hpp"
#include "core/solvers/auto/passes/slow_mode.hpp"
#include "core/support/sparse_sums.hpp"

namespace mdmc::solvers {
namespace {

class Resizer {
 public:
  Resizer(const Data& data, Labels labels, const Options& options)
      : graph_(data.graph()),
        groups_(groups_by_node(data)),
        group_count_(data.fixed().groups.size()),
        labels_(std::move(labels)),
        least_(std::max<std::size_t>(options.min_size, 1)),
        most_(options.max_size > 0 ? options.max_size : labels_.size()),
        random_(options.seed),
        members_(group_count_) {
    for (NodeId node = 0; node < labels_.size(); ++node) {
      if (labels_[node] == kNoLabel) continue;
      if (labels_[node] >= members_.size()) members_.resize(labels_[node] + 1);
      members_[labels_[node]].push_back(node);
    }
    links_to_ = SparseSums<double>(members_.size());
    for (const Link& link : graph_.links()) heaviest_ = std::max(heaviest_, link.weight);
    for (const Community& members : members_) {
      double& volume = volumes_.emplace_back();
      for (const NodeId node : members) volume += strength(node);
      total_volume_ += volume;
    }
  }

  // The smallest first, so that it can help the next to its size. A group that is too small takes nodes in.
  void remove_small() {
    for (std::uint32_t label = 0; label < members_.size(); ++label) note(label);
    while (!due_.empty()) {
      const std::uint32_t label = due_.extract(due_.begin()).value().second;
      if (divisible(members_[label].size())) continue;
      label < group_count_ ? grow(label) : dissolve(label);
    }
  }

  Labels with_large_cut() && {
    place_.resize(labels_.size());
    for (std::uint32_t label = 0; label < members_.size(); ++label) {
      while (members_[label].size() > most_ && cut(label)) {
      }
    }
    return std::move(labels_);
  }

 private:
  // Whether so many nodes can form communities within both limits.
  bool divisible(std::size_t size) const { return (size + most_ - 1) / most_ * least_ <= size; }

  void note(std::uint32_t label) {
    if (!divisible(members_[label].size())) due_.emplace(members_[label].size(), label);
  }

  float weight(NodeId node, std::size_t at) const {
    return static_cast<float>(graph_.weight(node, at) / heaviest_);
  }

  double strength(NodeId node) const {
    double sum = 0;
    for (std::size_t at = 0; at < graph_.degree(node); ++at) sum += std::max(weight(node, at), 0.0F);
    return sum;
  }

  void relabel(NodeId node, std::uint32_t label) {
    const double own = strength(node);
    volumes_[labels_[node]] -= own;
    volumes_[labels_[node] = label] += own;
  }

  // The neighbouring community that `nodes` of one community join with the most gain in modularity. By links
  // alone, the largest would take them all. They may stay only if that is allowed.
  std::uint32_t best_neighbour(std::span<const NodeId> nodes, bool may_stay) {
    const std::uint32_t home = labels_[nodes.front()];
    double volume = 0;
    links_to_.clear();
    for (const NodeId node : nodes) {
      volume += strength(node);
      for (std::size_t at = 0; at < graph_.degree(node); ++at) {
        const std::uint32_t label = labels_[graph_.neighbours(node)[at]];
        if (label != kNoLabel && (may_stay || label != home) && graph_.weight(node, at) > 0)
          links_to_.add(label, weight(node, at) + kTiny);
      }
    }
    const auto gain = [&](std::uint32_t label) {
      return links_to_[label] - volume * (volumes_[label] - (label == home ? volume : 0)) / total_volume_;
    };
    return links_to_.keys().empty() ? kNoLabel : std::ranges::max(links_to_.keys(), {}, gain);
  }

  // It joins its best neighbour whole, and then each of its nodes may choose a better one. What no link leads
  // out of stays.
  void dissolve(std::uint32_t label) {
    const std::uint32_t heir = best_neighbour(members_[label], false);
    if (heir == kNoLabel) return;
    const std::vector<NodeId> members = std::exchange(members_[label], {});
    for (const NodeId node : members) relabel(node, heir);
    std::set<std::uint32_t> joined;
    for (const NodeId node : members) {
      if (const std::uint32_t best = best_neighbour({&node, 1}, true); best != kNoLabel) relabel(node, best);
      members_[labels_[node]].push_back(node);
      joined.insert(labels_[node]);
    }
    for (const std::uint32_t target : joined) note(target);
  }

  // It takes the free nodes that are nearest, from any community that is no group's or can spare them.
  void grow(std::uint32_t label) {
    std::vector<NodeId> queue = members_[label];
    std::set<NodeId> seen(queue.begin(), queue.end());
    for (std::size_t at = 0; at < queue.size() && !divisible(members_[label].size()); ++at) {
      const NodeId node = queue[at];
      const std::uint32_t home = labels_[node];
      if (home != label && home != kNoLabel && groups_[node].empty() &&
          (home >= group_count_ || members_[home].size() > least_)) {
        std::erase(members_[home], node);
        relabel(node, label);
        members_[label].push_back(node);
        if (home >= group_count_) note(home);
      }
      for (const NodeId other : graph_.neighbours(node)) {
        if (seen.insert(other).second) queue.push_back(other);
      }
    }
  }

  Lists<Neighbour> links_inside(std::uint32_t label) {
    const std::vector<NodeId>& members = members_[label];
    for (NodeId at = 0; at < members.size(); ++at) place_[members[at]] = at;
    Lists<Neighbour> inside;
    for (const NodeId node : members) {
      for (std::size_t at = 0; at < graph_.degree(node); ++at) {
        const NodeId other = graph_.neighbours(node)[at];
        if (labels_[other] == label && weight(node, at) > 0) inside.push({place_[other], weight(node, at)});
      }
      inside.end_list();
    }
    return inside;
  }

  // Along the slowest mode of a walk, from the end at which the fixed nodes lie, and with those first.
  Labels order_for_cut(const std::vector<NodeId>& members, const Lists<Neighbour>& inside) {
    const std::vector<float> mode = slow_mode(inside, Random(random_.bits()));
    float of_fixed = 0;
    for (NodeId at = 0; at < members.size(); ++at) of_fixed += groups_[members[at]].empty() ? 0 : mode[at];
    Labels order = singletons(members.size());
    std::ranges::stable_sort(order, {}, [&](NodeId at) {
      return std::pair(groups_[members[at]].empty(), of_fixed > 0 ? -mode[at] : mode[at]);
    });
    return order;
  }

  // Returns false if only fixed nodes are left. Cutting off crumbs would take a pass for each.
  bool cut(std::uint32_t label) {
    constexpr std::size_t kMostRatio = 20;
    const std::vector<NodeId> members = members_[label];
    const Lists<Neighbour> inside = links_inside(label);
    const Labels order = order_for_cut(members, inside);
    std::vector<bool> is_left(members.size());
    double crossing = 0;
    std::tuple<int, double, std::size_t> best{3, 0, 0};  // its faults, its sparsity and its left side
    for (std::size_t left = 1; left < members.size(); ++left) {
      is_left[order[left - 1]] = true;
      for (const auto [other, weight] : inside[order[left - 1]])
        crossing += is_left[other] ? -weight : weight;
      const std::size_t right = members.size() - left;
      if (!groups_[members[order[left]]].empty()) continue;
      const int faults = !divisible(left) || !divisible(right)                 ? 2
                         : kMostRatio * std::min(left, right) < members.size() ? 1
                                                                               : 0;
      best = std::min(best, {faults, crossing / static_cast<double>(left * right), left});
    }
    const std::size_t left = std::get<2>(best);
    if (left == 0) return false;
    const auto added = static_cast<std::uint32_t>(members_.size());
    members_.emplace_back();
    members_[label].clear();
    for (std::size_t at = 0; at < order.size(); ++at)
      members_[labels_[members[order[at]]] = at < left ? label : added].push_back(members[order[at]]);
    return true;
  }

  const Graph& graph_;
  Lists<std::uint32_t> groups_;
  std::size_t group_count_;
  Labels labels_;
  std::size_t least_;
  std::size_t most_;
  Random random_;
  Cover members_;
  double heaviest_ = 0;
  std::vector<double> volumes_;  ///< of the communities, until they are cut
  double total_volume_ = 0;
  SparseSums<double> links_to_;
  std::set<std::pair<std::size_t, std::uint32_t>> due_;  ///< sizes and labels
  std::vector<NodeId> place_;                            ///< of each node among its community's members
};

}  // namespace

bool within_limits(const Cover& cover, const Options& options) {
  return std::ranges::all_of(cover, [&](const Community& members) {
    return members.size() >= options.min_size &&
           (options.max_size == 0 || members.size() <= options.max_size);
  });
}

Labels labels_within_limits(const Data& data, Labels labels, const Options& options) {
  Resizer resizer(data, std::move(labels), options);
  resizer.remove_small();
  return std::move(resizer).with_large_cut();
}

}  // namespace mdmc::solvers
