#include "core/solvers/auto/cover/joint/set_choice.hpp"

#include <bit>
#include <cmath>

namespace mdmc::solvers {
namespace {

constexpr std::uint8_t kNoSlot = 255;
constexpr float kNotShared = -1e30F;

template <class Visit>
void for_each_bit(std::uint32_t bits, const Visit& visit) {
  for (; bits != 0; bits &= bits - 1) visit(static_cast<std::size_t>(std::countr_zero(bits)));
}

}  // namespace

SetChoice::SetChoice(const JointModel& model, bool regular) : model_(model), regular_(regular) {}

void SetChoice::read_links() {
  const std::span<const Neighbour> links = model_.network.neighbours[node_];
  width_ = std::max((links.size() + kLanes - 1) / kLanes * kLanes, kLanes);
  if (background_.size() < width_) {
    for (std::vector<float>* const by_link : {&background_, &inside_, &per_rate_, &is_link_, &sums_})
      by_link->resize(width_);
  }
  store(Lanes{} + 1, &background_[width_ - kLanes]);
  store(Lanes{}, &is_link_[width_ - kLanes]);
  store(Lanes{}, &sums_[width_ - kLanes]);
  std::size_t count = 0;
  for (std::uint32_t at = 0; at < links.size(); ++at) {
    const NodeState& other = model_.nodes[links[at].node];
    const float factor = other.propensity * model_.pair_factor(node_, links[at].node);
    background_[at] = factor * model_.shared.background.rate;
    inside_[at] = factor * model_.share[other.set.size()];
    is_link_[at] = 1;
    sums_[at] = 0;
    if (theirs_.link.size() < count + kMostMemberships + kLogBlock)
      theirs_.make_room(2 * (count + kMostMemberships));
    other.set.copy_padded(&theirs_.community[count]);
    std::fill_n(&theirs_.link[count], kMostMemberships, at);
    count += other.set.size();
  }
  theirs_.count = count;
  for (std::size_t at = 0; at < count; ++at) {
    const std::uint32_t community = theirs_.community[at];
    theirs_.rate[at] = inside_[theirs_.link[at]] * model_.communities[community].rate;
    sums_[theirs_.link[at]] += static_cast<float>(slot_of_[community] != kNoSlot) * theirs_.rate[at];
  }
}

// A community's gain is first that of the links to its members, at the node's present θ. It reads the sums
// that `read_links` has left.
void SetChoice::sum_gains() {
  const auto& [propensity, set] = model_.nodes[node_];
  const float share_then = model_.reads_links ? model_.share[std::min(set.size() + 1, kMostMemberships)] : 0;
  Lanes events{};
  for (std::size_t first = 0; first < width_; first += kLanes) {
    const Lanes now = lanes_at(&background_[first]) + model_.share[set.size()] * lanes_at(&sums_[first]);
    events += lanes_at(&is_link_[first]) * propensity * now * (1 + 1 / link_odds(propensity * now));
    store(share_then / now, &per_rate_[first]);
  }
  events_ = sum_of(events);
  for (std::size_t at = 0; at < theirs_.count; ++at)
    theirs_.gain[at] = 1 + theirs_.rate[at] * per_rate_[theirs_.link[at]];
  take_logs(theirs_.gain.data(), theirs_.count);
  for (std::size_t at = 0; model_.score_precision > 0 && at < theirs_.count; ++at) {
    if (sums_[theirs_.link[at]] == 0) theirs_.gain[at] += score_odds_of(at);
  }
  for (std::size_t at = 0; at < theirs_.count; ++at) {
    linked_.add(theirs_.community[at], 1);
    further_[theirs_.community[at]] += theirs_.gain[at];
  }
}

float SetChoice::score_odds_of(std::size_t theirs) const {
  return model_.score_odds(model_.network.scored[node_][theirs_.link[theirs]].weight,
                           model_.communities[theirs_.community[theirs]]);
}

void SetChoice::choose_slots() {
  const auto& [propensity, set] = model_.nodes[node_];
  const std::size_t own = slots_.size();
  if (model_.attributes && model_.communities.size() <= tuning::kMostToldApart) {
    for (std::uint32_t community = 0; community < model_.communities.size(); ++community) {
      if (slot_of_[community] == kNoSlot && model_.communities[community].size > 0)
        linked_.add(community, kTiny);
    }
  }
  linked_.drain([&](std::uint32_t community, float links) {
    const float gain = std::exchange(further_[community], 0);
    if (slot_of_[community] == kNoSlot) {
      slots_.push_back({community, gain, links});
    } else {
      slots_[slot_of_[community]].links = links;
    }
  });
  const float share_then = model_.share[std::min(own + 1, kMostMemberships)];
  for (std::size_t at = 0; at < slots_.size(); ++at) {
    Slot& slot = slots_[at];
    const CommunityState& community = model_.communities[slot.community];
    const double held = at < own ? 1 : 0;
    slot.reach = community.rate * static_cast<float>(community.ends.reach(
                                      model_.outward(node_), held * propensity * model_.share[own]));
    slot.bias = fast_log(
        static_cast<float>((community.size - held + kLeastFitted) / (model_.shared.memberships + 1)));
    if (const double repelling = model_.repelling(node_); repelling > 0) {
      slot.repulsion =
          model_.per_repelled_ends *
          static_cast<float>(repelling * (community.repelling - held * repelling * cosine_factor(own)));
      slot.gain += slot.repulsion;
    }
    if (model_.network.directed()) {
      const double sending = (community.sending - held * model_.sending(node_)) / (community.size - held + 1);
      slot.bias += static_cast<float>(sending * (model_.sending(node_) - sending / 2));
    }
    // An outlier's θ is that of its links to the background.
    slot.gain += slot.bias - (model_.reads_links ? std::min(propensity * share_then * slot.reach,
                                                            own == 0 ? events_ : INFINITY)
                                                 : 0);
    if (model_.attributes && at >= own)
      model_.attributes->add_gains(model_.network.original[node_], {&slot.community, 1}, false, &slot.gain);
  }
  const auto further = std::span(slots_).subspan(own);
  const auto clear = static_cast<std::size_t>(
      std::ranges::count_if(further, [](const Slot& slot) { return slot.gain > 0; }));
  const std::size_t wanted = own == 0 ? kMostMemberships : std::max(clear, tuning::kCandidates);
  const std::size_t kept = std::min({further.size(), wanted, kMostMemberships});
  std::ranges::partial_sort(further, further.begin() + static_cast<std::ptrdiff_t>(kept), std::greater(),
                            [](const Slot& slot) { return std::pair(slot.gain, slot.community); });
  slots_.resize(own + kept);
  for (std::size_t at = own; at < slots_.size(); ++at)
    slot_of_[slots_[at].community] = static_cast<std::uint8_t>(at);
}

void SetChoice::fill_rows() {
  const Network& network = model_.network;
  // A last row takes what no slot wants, which saves a branch.
  rates_.assign((slots_.size() + 1) * width_, 0);
  for (std::size_t at = 0; at < theirs_.count; ++at)
    rates_[std::min<std::size_t>(slot_of_[theirs_.community[at]], slots_.size()) * width_ +
           theirs_.link[at]] = theirs_.rate[at];
  if (model_.score_precision > 0) {
    score_odds_.assign(slots_.size() * width_, kNotShared);
    for (std::size_t at = 0; at < theirs_.count; ++at) {
      if (const std::size_t slot = slot_of_[theirs_.community[at]]; slot != kNoSlot)
        score_odds_[slot * width_ + theirs_.link[at]] = score_odds_of(at);
    }
  }
  if (model_.pairs.active()) affinities_.assign(slots_.size() * slots_.size(), 0);
  for (const NodeId other :
       model_.repelling(node_) > 0 ? network.repelled[node_] : std::span<const NodeId>()) {
    for (const std::uint32_t community : model_.nodes[other].set) {
      if (slot_of_[community] != kNoSlot)
        slots_[slot_of_[community]].repulsion +=
            model_.per_repelled_link * cosine_factor(model_.nodes[other].set.size());
    }
  }
  if (!model_.attributes) return;
  const std::size_t features = network.features->of_node[network.original[node_]].size();
  const std::size_t own = model_.nodes[node_].set.size();
  predicted_.resize(slots_.size() * features);
  mixed_.resize(features);
  for (std::size_t slot = 0; slot < slots_.size(); ++slot)
    model_.attributes->predict(network.original[node_], slots_[slot].community,
                               slot < own ? 1 / static_cast<float>(own) : 0,
                               predicted_.data() + slot * features);
}

// θ starts where the present events would put it, and takes one step of Newton's method in ln θ.
float SetChoice::of_links(Option& option, std::size_t size, float unlinked_reach) const {
  const CommunityState& background = model_.shared.background;
  const float share = model_.share[size];
  float reach = background.rate * static_cast<float>(background.ends.reach(model_.outward(node_),
                                                                           model_.nodes[node_].propensity));
  reach += unlinked_reach;
  std::array<const float*, kMostMemberships> rows;
  std::size_t listed = 0;
  for_each_bit(option.slots, [&](std::size_t slot) {
    reach += share * slots_[slot].reach;
    rows[listed++] = &rates_[slot * width_];
  });
  const float pulled_by = reach + model_.shape / model_.mean_propensity(size);
  const float propensity = (events_ + model_.shape) / pulled_by;
  LongProduct per_chances;
  Lanes rates{};
  Lanes events{};
  Lanes bends{};
  Lanes inside{};
  for (std::size_t first = 0; first < width_; first += kLanes) {
    Lanes shared{};
    for (const float* const row : std::span(rows).first(listed)) shared += lanes_at(row + first);
    const Lanes is_link = lanes_at(&is_link_[first]);
    const Lanes rate = propensity * (lanes_at(&background_[first]) + share * shared);
    const Lanes per_odds = is_link / link_odds(rate);
    const Lanes own_events = rate * (is_link + per_odds);
    per_chances.multiply(1 + per_odds);
    rates += is_link * rate;
    events += own_events;
    bends += own_events * (1 - rate * per_odds);
    inside += shared > 0 ? is_link : Lanes{};
  }
  option.inside = sum_of(inside);
  const float slope = sum_of(events) - events_;
  const float curvature = std::max(events_ + model_.shape - sum_of(bends), model_.shape / 2);
  const float step = std::clamp(slope / curvature, -1.0F, 1.0F);
  option.propensity = propensity * fast_exp(step);
  return sum_of(rates) - per_chances.log() - propensity * reach + model_.log_prior_of(propensity, size) +
         step * (slope - curvature * step / 2);
}

// A few nodes are exempt, or one misplaced neighbour could pin a node.
float SetChoice::of_regularity(const Option& option, std::size_t size) const {
  if (!regular_ || model_.regularity.dispersion == 1) return 0;
  const auto exempt = static_cast<float>(std::log(tuning::kUnlikely));
  // An outlier counts as a member whose links fall by chance, or those whose sets are not yet right would all
  // be outliers.
  if (size == 0)
    return std::max(model_.regularity.log_factor(tuning::kOutlierLikeSet, tuning::kOutlierLikeSet), exempt);
  float sum = 0;
  float squares = 0;
  for_each_bit(option.slots, [&](std::size_t slot) {
    sum += slots_[slot].links;
    squares += slots_[slot].links * slots_[slot].links;
  });
  const auto degree = static_cast<float>(model_.network.neighbours[node_].size());
  const auto count = static_cast<float>(size);
  return std::max(model_.regularity.log_factor(
                      model_.regularity.chi_squared(degree, option.inside, count, sum, squares), count),
                  exempt);
}

float SetChoice::of_scores(const Option& option) {
  std::fill_n(sums_.begin(), width_, kNotShared);
  for_each_bit(option.slots, [&](std::size_t slot) {
    for (std::size_t at = 0; at < width_; ++at)
      sums_[at] = std::max(sums_[at], score_odds_[slot * width_ + at]);
  });
  float total = 0;
  for (const float odds : std::span(sums_).first(width_)) total += odds > kNotShared ? odds : 0;
  return total;
}

float SetChoice::of_attributes(const Option& option, std::size_t size) {
  if (size == 0) return 0;
  std::ranges::fill(mixed_, 0);
  for_each_bit(option.slots, [&](std::size_t slot) {
    for (std::size_t at = 0; at < mixed_.size(); ++at)
      mixed_[at] += predicted_[slot * mixed_.size() + at] / static_cast<float>(size);
  });
  return model_.attributes->log_likelihood(model_.network.original[node_], mixed_.data());
}

float SetChoice::of_pairs(const Option& option) {
  return model_.pairs.log_factor(state_of(option).set, [&](std::uint32_t from, std::uint32_t to) {
    float& known = affinities_[slot_of_[from] * slots_.size() + slot_of_[to]];
    if (known == 0) known = model_.pairs.affinity(node_, from, to);
    return known;
  });
}

void SetChoice::add_option(std::uint32_t slots) {
  const auto size = static_cast<std::size_t>(std::popcount(slots));
  if (size > kMostMemberships) return;
  Option option{.slots = slots, .chance = model_.shared.log_prior[size]};
  if (model_.reads_links) option.chance += of_links(option, size);
  option.chance += of_regularity(option, size);
  if (model_.score_precision > 0) option.chance += of_scores(option);
  if (model_.attributes) option.chance += of_attributes(option, size);
  if (model_.pairs.active()) option.chance += of_pairs(option);
  const float cosine = model_.per_repelled_ends > 0 ? cosine_factor(size) : 0;
  for_each_bit(
      slots, [&](std::size_t slot) { option.chance += slots_[slot].bias + cosine * slots_[slot].repulsion; });
  options_.push_back(option);
}

void SetChoice::list_options() {
  const std::size_t own = model_.nodes[node_].set.size();
  const std::uint32_t present = (1U << own) - 1;
  options_.clear();
  add_option(present);
  for (std::size_t slot = 0; slot < own; ++slot) add_option(present ^ 1U << slot);
  if (own > 1) add_option(0);
  std::uint32_t wide = present;
  for (std::size_t slot = own; slot < slots_.size(); ++slot) {
    wide |= slots_[slot].gain > 0 && slots_[slot].links > 1 ? 1U << slot : 0;
    // A community gives way only to one that has half as many of its links, or where the links say little.
    bool rivals = false;
    for (std::size_t leaving = 0; leaving < own; ++leaving) {
      if (2 * slots_[slot].links < slots_[leaving].links && model_.network.links_alone()) continue;
      rivals = true;
      add_option((present | 1U << slot) ^ 1U << leaving);
    }
    // The gain is at the present θ, which may have grown to explain the links to a rival.
    const bool promising = rivals || slots_[slot].gain > -tuning::kClearNats;
    // Single links would let an outlier pass for a member of many communities.
    if (own == 0 || (promising && (own == 1 || slots_[slot].links > 1 || !model_.network.links_alone())))
      add_option(present | 1U << slot);
  }
  if (std::popcount(wide ^ present) > 1 && own > 0) add_option(wide);
  // An outlier may be a member of several communities, none of which explains it alone.
  for (std::size_t first = 2; own == 0 && first <= slots_.size(); ++first) add_option((1U << first) - 1);
}

void SetChoice::weigh(NodeId node) {
  node_ = node;
  if (slot_of_.size() < model_.communities.size()) {
    slot_of_.resize(2 * model_.communities.size(), kNoSlot);
    further_.resize(slot_of_.size());
    linked_ = SparseSums<float>(slot_of_.size());
  }
  slots_.clear();
  for (const std::uint32_t community : model_.nodes[node].set) {
    slot_of_[community] = static_cast<std::uint8_t>(slots_.size());
    slots_.push_back({community});
  }
  read_links();
  sum_gains();
  choose_slots();
  fill_rows();
  list_options();
  for (const Slot& slot : slots_) slot_of_[slot.community] = kNoSlot;
  best_ = &*std::ranges::max_element(options_, {}, &Option::chance);
  log_of_best_ = best_->chance;
  float total = 0;
  for (Option& option : options_)
    total += option.chance = fast_exp(std::max(option.chance - log_of_best_, -80.0F));
  for (Option& option : options_) option.chance /= total;
}

// All of a node's few links may belong to the background. Its community is then one of the many that are no
// option, which are taken to be like its present one.
float SetChoice::chance_of_all_options() const {
  if (!model_.reads_links || model_.nodes[node_].set.size() != 1) return 1;
  double others = model_.shared.memberships;
  for (const Slot& slot : slots_) others -= model_.communities[slot.community].size;
  if (others < 1) return 1;
  Option unlinked;
  const float log_chance = of_links(unlinked, 1, slots_.front().reach) + of_regularity(Option(), 1) +
                           model_.shared.log_prior[1] +
                           fast_log(static_cast<float>(others / model_.shared.memberships));
  return 1 / (1 + best_->chance * fast_exp(std::clamp(log_chance - log_of_best_, -80.0F, 80.0F)));
}

NodeState SetChoice::state_of(const Option& option) const {
  NodeState state{option.propensity};
  for_each_bit(option.slots, [&](std::size_t slot) { state.set.add(slots_[slot].community); });
  return state;
}

NodeState SetChoice::drawn(double uniform) const {
  for (const Option& option : options_) {
    if ((uniform -= option.chance) < 0) return state_of(option);
  }
  return likeliest();
}

}  // namespace mdmc::solvers
