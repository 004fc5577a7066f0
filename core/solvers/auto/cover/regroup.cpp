#include "core/solvers/auto/cover/regroup.hpp"

#include <cmath>

#include "core/solvers/auto/passes/slow_mode.hpp"
#include "core/support/special.hpp"

namespace mdmc::solvers {
namespace {

double entropy_term(double count) { return count > 0 ? count * std::log(count) : 0; }

// Events beyond the region change the likelihood with the rate, by the bound of expectation maximisation.
double rate_value(const CommunityState& state, double events_beyond) {
  return events_beyond * std::log(state.rate) - state.rate * (state.ends.pairs() + kLeastFitted);
}

double community_value(const JointModel& model, const CommunityState& state, double events_beyond) {
  if (state.size == 0) return 0;
  return rate_value(state, events_beyond) + entropy_term(state.size) +
         model.per_repelled_ends * state.repelling * state.repelling / 2 +
         state.sending * state.sending / (state.size + 1) / 2;
}

// Each community costs its size to state.
double shared_value(const SharedState& shared, double events_beyond) {
  double value = rate_value(shared.background, events_beyond) - entropy_term(shared.memberships) +
                 log_gamma(shared.communities + 1) -
                 shared.communities * (std::log(shared.memberships + 1) + 1);
  for (std::size_t size = 0; size <= kMostMemberships; ++size)
    value +=
        entropy_term(shared.by_size[size]) + shared.by_size[size] * log_gamma(static_cast<double>(size) + 1);
  return value;
}

// The likelihood ratio of links that fall into two sides, against their falling at random.
double gain_of_cut(const Lists<Neighbour>& inside, std::span<const float> mode) {
  std::array<double, 2> volumes{};
  double crossing = 0;
  for (NodeId node = 0; node < inside.size(); ++node) {
    for (const auto [other, weight] : inside[node]) {
      volumes[mode[node] > 0 ? 1 : 0] += weight;
      crossing += (mode[node] > 0) != (mode[other] > 0) ? weight / 2 : 0;
    }
  }
  const double links = (volumes[0] + volumes[1]) / 2;
  const double expected = volumes[0] * volumes[1] / positive(2 * links);
  if (crossing >= expected) return 0;
  return crossing * std::log(positive(crossing / expected)) +
         (links - crossing) * std::log((links - crossing) / (links - expected));
}

}  // namespace

Regrouping::Regrouping(JointModel& model, Run& run, Random& random)
    : model_(model),
      run_(run),
      random_(random),
      choice_(model, false),
      changed_(model.communities.size(), true),
      in_region_(model.nodes.size()),
      counts_(model.nodes.size()),
      place_(model.nodes.size()),
      saved_at_(model.communities.size(), kNoLabel) {}

void Regrouping::save(std::uint32_t community) {
  if (saved_at_[community] != kNoLabel) return;
  saved_at_[community] = static_cast<std::uint32_t>(saved_.size());
  saved_.push_back({community, model_.communities[community], model_.communities[community].events});
}

void Regrouping::assign(NodeId node, const NodeState& state) {
  for (const std::uint32_t community : state.set) save(community);
  model_.assign(node, state);
}

void Regrouping::settle(std::span<const NodeId> nodes) {
  std::size_t links = 0;
  for (const NodeId node : nodes) {
    choice_.weigh(node);
    entropy_[node] = -fast_log(choice_.chance_of_likeliest());
    assign(node, choice_.likeliest());
    links += model_.network.neighbours[node].size();
  }
  run_.count(links / 2);
}

double Regrouping::value_then_refit(std::span<const NodeId> region, bool first) {
  const Survey found = model_.survey(region, in_region_);
  if (first) {
    for (const auto& [community, explained] : found.by_community) {
      save(community);
      saved_[saved_at_[community]].events_beyond -= explained.events;
    }
    for (Saved& own : saved_) own.events_beyond = std::max(own.events_beyond, 0.0);
    background_beyond_ = std::max(model_.shared.background.events - found.background.events, 0.0);
  }
  double value = found.log_probability + shared_value(model_.shared, background_beyond_);
  for (const NodeId node : region) value += entropy_[node];
  for (const auto& [community, before, events_beyond] : saved_) {
    value += community_value(model_, model_.communities[community], events_beyond) -
             community_value(model_, before, events_beyond);
    model_.communities[community].events = events_beyond;
  }
  for (const auto& [community, explained] : found.by_community)
    model_.communities[community].events += explained.events;
  model_.shared.background.events = background_beyond_ + found.background.events;
  if (first) return value;
  for (const Saved& own : saved_) model_.communities[own.community].fit_rate();
  model_.shared.background.fit_rate();
  model_.shared.fit_set_sizes();
  return value;
}

// The nodes themselves come first, and then the outsiders with the most links to them.
std::vector<NodeId> Regrouping::region_around(std::span<const NodeId> nodes) {
  for (const NodeId node : nodes) in_region_[node] = true;
  for (const NodeId node : nodes) {
    for (const Neighbour& other : model_.network.neighbours[node]) {
      if (!in_region_[other.node]) counts_.add(other.node, 1);
    }
  }
  std::vector<std::pair<float, NodeId>> outsiders;
  counts_.drain([&](NodeId node, float links) {
    if (links > 1)
      outsiders.emplace_back(-links * links / static_cast<float>(model_.network.neighbours[node].size()),
                             node);
  });
  const auto kept = std::min(std::ssize(outsiders), std::ssize(nodes) / 2);
  std::ranges::partial_sort(outsiders, outsiders.begin() + kept);
  std::vector<NodeId> region(nodes.begin(), nodes.end());
  random_.shuffle(region);
  for (const auto& [links, node] : std::span(outsiders.begin(), outsiders.begin() + kept))
    in_region_[region.emplace_back(node)] = true;
  return region;
}

bool Regrouping::attempt(std::span<const NodeId> nodes, const std::function<void(NodeId, NodeSet&)>& change) {
  const std::vector<NodeId> region = region_around(nodes);
  for (const NodeId node : region) ends_tried_ += model_.network.neighbours[node].size();
  std::vector<std::pair<NodeState, float>> before;
  for (const NodeId node : region) before.emplace_back(model_.nodes[node], entropy_[node]);
  const SharedState shared = model_.shared;
  const double to_beat = value_then_refit(region, true);
  // The prior on pairs was counted before the move. Counted anew, it would tell from a node's other
  // communities which side of a split the node is on, which saves part of a bit.
  const auto overlapping =
      std::ranges::count_if(nodes, [&](NodeId node) { return model_.nodes[node].set.size() > 1; });
  const double per_community =
      model_.pairs.active() ? tuning::kNatsSavedByPairs * static_cast<double>(overlapping) : 0;
  const auto gain_now = [&] {
    return value_then_refit(region, false) - to_beat +
           per_community * (model_.shared.communities - shared.communities);
  };
  for (const NodeId node : nodes) {
    NodeState state = model_.nodes[node];
    change(node, state.set);
    assign(node, state);
  }
  double gain = gain_now();
  for (int sweep = 0; sweep < tuning::kSettlingSweeps && gain < tuning::kClearNats; ++sweep) {
    settle(region);
    const double progress = gain_now() - gain;
    gain += progress;
    // Each sweep gains less than the one before.
    if (gain + (sweep + 2) * std::max(progress, 0.0) < 0 || (sweep > 0 && progress < 1)) break;
  }
  // Settling alone gains a little, so a move that has been undone must gain clearly.
  const bool stays = gain > (model_.shared.communities == shared.communities ? tuning::kClearNats : 0);
  for (std::size_t at = 0; at < region.size(); ++at) {
    const NodeId node = region[at];
    in_region_[node] = false;
    if (!stays) std::tie(model_.nodes[node], entropy_[node]) = before[at];
    for (const std::uint32_t community : model_.nodes[node].set) {
      if (!before[at].first.set.contains(community)) members_[community].push_back(node);
    }
  }
  for (const Saved& own : saved_) {
    saved_at_[own.community] = kNoLabel;
    if (!stays) model_.communities[own.community] = own.state;
    const double moved = std::abs(model_.communities[own.community].size - own.state.size);
    if (moved * std::pow(model_.network.budget().patience(), 3) > own.state.size)
      changed_[own.community] = true;
  }
  saved_.clear();
  if (!stays) model_.shared = shared;
  return stays;
}

// The place of a community that was tried in vain is used again.
std::uint32_t Regrouping::new_community(std::uint32_t parent, float rate) {
  if (!members_.back().empty() || model_.communities.back().size > 0) {
    model_.communities.emplace_back();
    members_.emplace_back();
    changed_.push_back(false);
    saved_at_.push_back(kNoLabel);
    if (counts_.key_count() < members_.size()) counts_ = SparseSums<float>(2 * members_.size());
  }
  const auto added = static_cast<std::uint32_t>(members_.size() - 1);
  model_.communities[added] = {.rate = rate,
                               .mean_score = model_.communities[parent == kNoLabel ? 0 : parent].mean_score};
  model_.pairs.add_community(added, parent);
  return added;
}

std::vector<NodeId> Regrouping::members_now(std::uint32_t community) const {
  std::vector<NodeId> members = members_[community];
  std::erase_if(members, [&](NodeId node) { return !model_.nodes[node].set.contains(community); });
  std::ranges::sort(members);
  members.erase(std::unique(members.begin(), members.end()), members.end());
  return members;
}

// Along the slowest mode of a walk on the links that the community explains.
bool Regrouping::split(std::uint32_t community) {
  const std::vector<NodeId> members = members_now(community);
  if (members.size() <= tuning::kMostUndivided) return false;
  for (NodeId at = 0; at < members.size(); ++at) {
    place_[members[at]] = at;
    in_region_[members[at]] = true;
    __builtin_prefetch(model_.network.upcoming(members[at]).data());
  }
  Lists<Neighbour> inside;
  for (const NodeId node : members) {
    for (const auto [other, count] : model_.network.neighbours[node]) {
      if (!in_region_[other]) continue;
      float shared = 0;
      for (const std::uint32_t own : model_.nodes[node].set)
        shared += model_.nodes[other].set.contains(own) ? model_.communities[own].rate : 0;
      inside.push({place_[other], count * model_.communities[community].rate / shared});
    }
    inside.end_list();
  }
  for (const NodeId node : members) in_region_[node] = false;
  const std::vector<float> mode =
      slow_mode(inside, Random(random_.bits()), model_.network.budget().walk_steps(members.size()));
  // Halves that overlap hide some of their gain from a plain cut.
  const bool promising =
      gain_of_cut(inside, mode) > model_.network.budget().nats_worth_a_trial(members.size());
  const std::uint32_t added =
      promising ? new_community(community, model_.communities[community].rate) : kNoLabel;
  return promising && attempt(members, [&](NodeId node, NodeSet& set) {
           if (mode[place_[node]] <= 0) return;
           set.remove(community);
           set.add(added);
         });
}

bool Regrouping::dissolve(std::uint32_t community) {
  const std::vector<NodeId> members = members_now(community);
  // It is needed if many members have no other, and its links pay for naming them.
  const CommunityState& state = model_.communities[community];
  const auto sole =
      std::ranges::count_if(members, [&](NodeId node) { return model_.nodes[node].set.size() == 1; });
  const bool needed = 4 * sole > std::ssize(members) &&
                      state.events * (std::log1p(state.rate / model_.shared.background.rate) - 1) >
                          2 * state.size * std::log(model_.shared.memberships / state.size);
  return !members.empty() && !needed && model_.shared.communities > 2 &&
         attempt(members, [&](NodeId /*node*/, NodeSet& set) { set.remove(community); });
}

// With the community to which it has the most links for that one's size.
bool Regrouping::merge(std::uint32_t community) {
  std::vector<NodeId> members = members_now(community);
  std::vector<std::uint32_t> linked;
  for (std::span<const NodeId> left = members; !left.empty(); left = left.subspan(1)) {
    model_.prefetch_neighbours(left);
    for (const Neighbour& other : model_.network.neighbours[left.front()])
      linked.insert(linked.end(), model_.nodes[other.node].set.begin(), model_.nodes[other.node].set.end());
  }
  const auto own = static_cast<double>(std::erase(linked, community));
  for (const std::uint32_t other : linked)
    counts_.add(other, 1 / static_cast<float>(model_.communities[other].size));
  if (linked.empty()) return false;
  const std::uint32_t partner =
      std::ranges::max(counts_.keys(), {}, [&](std::uint32_t other) { return counts_[other]; });
  const bool promising =
      counts_[partner] * static_cast<double>(members.size()) > own / model_.network.budget().patience();
  counts_.clear();
  if (!promising || model_.shared.communities <= 2) return false;
  for (const NodeId node : members_now(partner)) {
    if (!model_.nodes[node].set.contains(community)) members.push_back(node);
  }
  return attempt(members, [&](NodeId /*node*/, NodeSet& set) {
    set.remove(community);
    set.add(partner);
  });
}

double Regrouping::surprise(NodeId one, NodeId other) {
  const Lists<Neighbour>& neighbours = model_.network.neighbours;
  for (const Neighbour& next : neighbours[one]) in_region_[next.node] = true;
  double seen = 0;
  double expected = 0.5;
  for (const auto [next, count] : neighbours[other]) {
    if (next == one) continue;
    seen += in_region_[next] ? 1 : 0;
    expected += model_.link_probability(one, next);
  }
  for (const Neighbour& next : neighbours[one]) in_region_[next.node] = false;
  return seen > expected ? seen * std::log(seen / expected) - seen + expected : 0;
}

bool Regrouping::give_birth(NodeId one, NodeId other) {
  std::vector<NodeId> members{one, other};
  for (const Neighbour& next : model_.network.neighbours[one]) counts_.add(next.node, 1);
  for (const Neighbour& next : model_.network.neighbours[other]) {
    if (counts_[next.node] > 0) members.push_back(next.node);
  }
  counts_.clear();
  const std::uint32_t added = new_community(kNoLabel, 1);
  return attempt(members, [&](NodeId /*node*/, NodeSet& set) { set.add(added); });
}

// From the most surprising of some links, for as long as births go on succeeding, and until their regions
// together are as large as the graph.
std::size_t Regrouping::give_births() {
  constexpr int kLinksTried = 30;
  std::size_t born = 0;
  const std::size_t most_ends = ends_tried_ + model_.network.neighbours.items().size();
  const auto patience = static_cast<std::size_t>(model_.network.budget().patience());
  for (std::size_t tried = 0; tried < patience * (1 + born) && ends_tried_ < most_ends; ++tried) {
    std::tuple<double, NodeId, NodeId> best{2, 0, 0};
    for (int drawn = 0; drawn < kLinksTried; ++drawn) {
      const NodeId one = random_.below(model_.nodes.size());
      const std::span<const Neighbour> around = model_.network.neighbours[one];
      const NodeId other = around[random_.below(around.size())].node;
      best = std::max(best, {surprise(one, other), one, other});
    }
    const auto [nats, one, other] = best;
    born += one != other && give_birth(one, other) ? 1 : 0;
  }
  return born;
}

void Regrouping::begin(std::vector<float> entropy) {
  entropy_ = std::move(entropy);
  const Lists<NodeId> members = model_.members();
  members_.resize(members.size());
  for (std::size_t community = 0; community < members.size(); ++community)
    members_[community].assign(members[community].begin(), members[community].end());
}

std::size_t Regrouping::add_communities(const std::vector<bool>& due) {
  std::size_t made = 0;
  for (std::uint32_t community = 0; community < due.size(); ++community)
    made += due[community] && split(community) ? 1 : 0;
  return made + give_births();
}

void Regrouping::grow(std::vector<float> entropy) {
  begin(std::move(entropy));
  add_communities(std::exchange(changed_, std::vector<bool>(members_.size())));
}

std::size_t Regrouping::round(std::vector<float> entropy) {
  begin(std::move(entropy));
  const std::vector<bool> due = std::exchange(changed_, std::vector<bool>(members_.size()));
  std::size_t made = add_communities(due);
  for (std::uint32_t community = 0; community < due.size(); ++community)
    made += due[community] && (dissolve(community) || merge(community)) ? 1 : 0;
  return made;
}

}  // namespace mdmc::solvers
