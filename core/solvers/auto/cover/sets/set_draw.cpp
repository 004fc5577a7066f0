#include "core/solvers/auto/cover/sets/set_draw.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "core/solvers/auto/passes/link_sums.hpp"

namespace mdmc::solvers {
namespace {

double fast_odds_of(float log_odds) {
  constexpr float kCertain = 80;
  return fast_exp(std::clamp(log_odds, -kCertain, kCertain));
}

}  // namespace

SetDraw::SetDraw(const Network& network, const NodeSets& sets, const SetModel& model)
    : network_(network), sets_(sets), model_(model), slots_(model.blocks.size(), kNoSlot) {}

inline void SetDraw::add_to_set(std::uint32_t slot) {
  set_.push_back(slot);
  candidates_[slot].in_set = 1;
}

// The totals are taken without this node, and then halfway to its joining.
inline void SetDraw::describe(Candidate& candidate) const {
  const Block& block = model_.blocks[candidate.community];
  const float own_volume = candidate.in_set * degree_ * counted_share_;
  const float volume = std::max(static_cast<float>(block.volume) - own_volume, 0.0F) + degree_ / 2;
  const float others = static_cast<float>(block.size) - candidate.in_set;
  candidate.cohesion = model_.cohesion[candidate.community];
  candidate.rate = candidate.cohesion / (volume * model_.chance_rate);
  candidate.bias = fast_log(others + 1);
}

// The counts are local, since a member would be read again after each store.
template <SetDraw::Scope scope>
void SetDraw::gather_candidates(NodeId node) {
  std::uint32_t count = 0;
  // Branch-free: the next free candidate is always named, and kept only if the community is new.
  const auto slot_of = [&](std::uint32_t community) {
    const std::uint32_t slot = std::min(slots_[community], count);
    candidates_[count].community = community;
    count += slot == count ? 1 : 0;
    return slots_[community] = slot;
  };
  for (const std::uint32_t community : sets_[node]) slot_of(community);
  NeighbourMembership* next = around_.data();
  for (std::uint32_t at = 0; at < neighbours_.size(); ++at) {
    const auto [neighbour, weight] = neighbours_[at];
    const auto communities = sets_[neighbour];
    const float share = 1 / static_cast<float>(communities.size());
    for (const std::uint32_t community : communities) {
      const std::uint32_t slot = scope == Scope::kAround ? slot_of(community) : slots_[community];
      *next = {slot, at, weight, share};
      next += scope == Scope::kAround || slot != kNoSlot ? 1 : 0;
    }
  }
  candidate_count_ = count;
  around_count_ = static_cast<std::size_t>(next - around_.data());
  for (Candidate& candidate : candidates()) candidate = {.community = candidate.community};
  for (std::uint32_t slot = 0; slot < sets_[node].size(); ++slot) add_to_set(slot);
}

void SetDraw::look_at(NodeId node, Scope scope) {
  neighbours_ = summable(network_.neighbours[node], sample_);
  degree_ = network_.degree[node];
  degree_class_ = network_.degree_class[node];
  log_size_prior_ = model_.log_size_prior[degree_class_];
  std::size_t room = sets_[node].size() + kLogBlock;
  for (const Neighbour& neighbour : neighbours_)
    room += std::max<std::size_t>(sets_[neighbour.node].size(), 1);
  if (around_.size() < room) {
    candidates_.resize(room);
    around_.resize(room);
    shared_rate_.resize(room);
    scores_.resize(room);
    logs_.resize(2 * room, 1);
  }

  set_.clear();
  affinities_.clear();
  chance_of_none_ = 0;
  counted_share_ = 1 / static_cast<float>(std::max<std::size_t>(sets_[node].size(), 1));
  scope == Scope::kOwn ? gather_candidates<Scope::kOwn>(node) : gather_candidates<Scope::kAround>(node);
  for (const NeighbourMembership& theirs : around()) candidates_[theirs.slot].links += theirs.weight;
  for (Candidate& candidate : candidates()) {
    slots_[candidate.community] = kNoSlot;
    candidate.was_in_set = candidate.in_set;
    describe(candidate);
  }
  for (NeighbourMembership& theirs : around()) theirs.rate *= candidates_[theirs.slot].rate;
}

Spread SetDraw::spread_of_set() {
  std::fill_n(shared_rate_.begin(), neighbours_.size(), 0.0F);
  Spread spread{.communities = static_cast<float>(set_.size())};
  if (set_.empty()) return spread;
  for (const NeighbourMembership& theirs : around())
    shared_rate_[theirs.neighbour] += candidates_[theirs.slot].in_set * theirs.rate;
  for (std::size_t at = 0; at < neighbours_.size(); ++at)
    spread.inside += if_positive(shared_rate_[at], neighbours_[at].weight);
  for (const std::uint32_t slot : set_) {
    spread.sum += candidates_[slot].links;
    spread.squares += candidates_[slot].links * candidates_[slot].links;
  }
  return spread;
}

// A set of c communities offers c + 1 ways to begin a step; dividing by that keeps the step reversible.
float SetDraw::log_prior(std::size_t set_size) const {
  if (set_size >= log_size_prior_.size()) return kImpossible;
  return log_size_prior_[set_size] - fast_log(static_cast<float>(set_size + 1));
}

// The affinities between one candidate and all others, without the node's own share of the counts.
std::size_t SetDraw::affinity_row(std::uint32_t slot) {
  Candidate& own = candidates_[slot];
  if (own.row != kNoSlot) return own.row;
  own.row = static_cast<std::uint32_t>(affinities_.size());
  affinities_.resize(own.row + candidate_count_ + 1);
  const std::span<Affinity> row = std::span(affinities_).subspan(own.row);
  for (std::uint32_t at = 0; at < candidate_count_; ++at) slots_[candidates_[at].community] = at;
  for (const auto [partner, together] : model_.pairs.partners(own.community))
    row[std::min(slots_[partner], candidate_count_)].to = together;
  for (std::uint32_t at = 0; at < candidate_count_; ++at) {
    const Candidate& other = candidates_[at];
    slots_[other.community] = kNoSlot;
    const float together = std::max(row[at].to - own.was_in_set * other.was_in_set * counted_share_, 0.0F);
    row[at] = {model_.pairs.affinity(own.community, other.community, together,
                                     own.was_in_set * (1 - counted_share_)),
               model_.pairs.affinity(other.community, own.community, together,
                                     other.was_in_set * (1 - counted_share_))};
  }
  return own.row;
}

// The first community of the set with a candidate added is one of the present set, or that candidate.
void SetDraw::add_pair_prior(std::span<float> scores) {
  const auto size = static_cast<float>(set_.size());
  with_first_.assign(candidate_count_, 0);
  as_first_.clear();
  for (const Candidate& candidate : candidates())
    as_first_.push_back(model_.pairs.first_weight(candidate.community));
  float present = 0;
  for (const std::uint32_t first : set_) {
    const std::size_t row = affinity_row(first);
    float product = model_.pairs.first_weight(candidates_[first].community);
    for (const std::uint32_t other : set_) product *= other == first ? 1 : affinities_[row + other].to;
    present += product;
    for (std::size_t slot = 0; slot < candidate_count_; ++slot) {
      with_first_[slot] += product * affinities_[row + slot].to;
      as_first_[slot] *= affinities_[row + slot].from;
    }
  }
  for (std::size_t slot = 0; slot < candidate_count_; ++slot)
    scores[slot] += fast_log((with_first_[slot] + as_first_[slot] + kTiny) / (size + 1));
  if (!set_.empty()) scores.back() += fast_log((present + kTiny) / size);
}

// The log probability of the present set with each candidate added, and last of the present set alone. All
// are measured against the present set at the share that it would have after an addition.
std::span<float> SetDraw::score_additions() {
  const Spread spread = spread_of_set();
  const float size = spread.communities;
  const float share_then = 1 / (size + 1);
  const std::size_t stay_terms = set_.empty() ? 0 : neighbours_.size();
  for (std::size_t at = 0; at < around_count_; ++at)
    logs_[at] = 1 + around_[at].rate / (size + 1 + shared_rate_[around_[at].neighbour]);
  for (std::size_t at = 0; at < stay_terms; ++at)
    logs_[around_count_ + at] = (size + shared_rate_[at]) / (size + size * share_then * shared_rate_[at]);
  take_logs(logs_.data(), around_count_ + stay_terms);

  const std::span<float> scores(scores_.data(), candidate_count_ + 1);
  for (std::size_t slot = 0; slot < candidate_count_; ++slot) {
    scores[slot] = 0;
    candidates_[slot].new_links = candidates_[slot].links;
  }
  for (std::size_t at = 0; at < around_count_; ++at) {
    const NeighbourMembership& theirs = around_[at];
    scores[theirs.slot] += theirs.weight * logs_[at];
    candidates_[theirs.slot].new_links -= if_positive(shared_rate_[theirs.neighbour], theirs.weight);
  }

  const float as_outlier = degree_ * (model_.outside_share - 1 - fast_log(model_.outside_share));
  float stay = log_prior(set_.size()) +
               (set_.empty() ? as_outlier : model_.log_factor(spread, degree_, degree_class_));
  for (std::size_t at = 0; at < stay_terms; ++at) stay += neighbours_[at].weight * logs_[around_count_ + at];
  for (const std::uint32_t slot : set_)
    stay -= degree_ * candidates_[slot].cohesion * (1 / size - share_then);
  scores.back() = stay;

  const float larger_prior = log_prior(set_.size() + 1);
  for (std::size_t slot = 0; slot < candidate_count_; ++slot) {
    const Candidate& candidate = candidates_[slot];
    const Spread larger{size + 1, spread.inside + candidate.new_links, spread.sum + candidate.links,
                        spread.squares + candidate.links * candidate.links};
    scores[slot] += larger_prior + candidate.bias - degree_ * share_then * candidate.cohesion +
                    model_.log_factor(larger, degree_, degree_class_) + candidate.in_set * kImpossible;
  }
  if (model_.pairs.active()) add_pair_prior(scores);
  return scores;
}

// The sum of the odds of the sets with one community more than the present one, against the option `against`.
double SetDraw::odds_of_additions(std::span<const float> scores, std::size_t against, double factor) {
  double sum = 0;
  for (std::size_t slot = 0; slot < candidate_count_; ++slot) {
    const double odds = factor * fast_odds_of(scores[slot] - scores[against]);
    candidates_[slot].odds += static_cast<float>(odds);
    sum += odds;
  }
  return sum;
}

PackedMembership SetDraw::runner_up() const {
  PackedMembership best{kNoCommunity, -1};
  for (const Candidate& candidate : std::span(candidates_).first(candidate_count_)) {
    if (candidate.in_set == 0 && candidate.odds > best.probability)
      best = {candidate.community, candidate.odds};
  }
  return best;
}

// The ratios of set sizes, here and below, undo the correction in log_prior.
double SetDraw::odds_of_another() {
  const auto size = static_cast<double>(set_.size());
  return odds_of_additions(score_additions(), candidate_count_, (size + 2) / (size + 1));
}

double SetDraw::odds_of_others(double enough) {
  if (candidate_count_ == 1 && !set_.empty() && log_prior(0) <= kImpossible) return 0;
  double others = model_.overlapping || set_.empty() ? odds_of_another() : 0;
  const auto size = static_cast<double>(set_.size());
  for (std::size_t turn = 0; turn < set_.size() && others < enough; ++turn) {
    const std::uint32_t slot = set_.front();
    set_.erase(set_.begin());
    candidates_[slot].in_set = 0;
    const std::span<const float> scores = score_additions();
    others += odds_of_additions(scores, slot, 1) - 1 +
              fast_odds_of(scores.back() - scores[slot]) * size / (size + 1);
    add_to_set(slot);
  }
  return others;
}

void SetDraw::step(Random& random, float weight) {
  const std::size_t leaving = model_.overlapping ? random.below(set_.size() + 1) : 0;
  if (leaving < set_.size()) {
    candidates_[set_[leaving]].in_set = 0;
    set_[leaving] = set_.back();
    set_.pop_back();
  }
  const std::span<float> scores = score_additions();
  // Without overlaps every step begins alike, and needs no correction.
  if (!model_.overlapping) scores.back() -= std::numbers::ln2_v<float>;
  const std::size_t added = draw_by_score(scores, random.uniform());
  const float per_score = 1 / std::accumulate(scores.begin(), scores.end(), 0.0F);
  for (std::size_t slot = 0; slot < candidate_count_; ++slot)
    candidates_[slot].chance += weight * (candidates_[slot].in_set + scores[slot] * per_score);
  if (set_.empty()) chance_of_none_ += weight * scores.back() * per_score;
  if (added < candidate_count_) add_to_set(static_cast<std::uint32_t>(added));
}

void SetDraw::add_chances(std::vector<Membership>& tally) const {
  const auto add = [&](std::uint32_t community, float chance) {
    if (const auto known = std::ranges::find(tally, community, &Membership::community);
        known != tally.end()) {
      known->probability += chance;
    } else if (chance > tuning::kUnlikely) {
      tally.push_back({community, chance});
    }
  };
  for (const Candidate& candidate : std::span(candidates_).first(candidate_count_))
    add(candidate.community, candidate.chance);
  add(kNoCommunity, chance_of_none_);
}

void SetDraw::draw(int steps, Random random, DrawnSet& drawn) {
  for (int made = 0; made < steps; ++made) step(random, 1 / static_cast<float>(steps));
  if (steps == 0) {
    chance_of_none_ = set_.empty() ? 1 : 0;
    for (const std::uint32_t slot : set_) candidates_[slot].chance = 1;
  }

  drawn.spread = spread_of_set();
  std::fill_n(scores_.begin(), candidate_count_, 0.0F);
  for (const NeighbourMembership& theirs : around())
    scores_[theirs.slot] +=
        theirs.weight * theirs.rate / (drawn.spread.communities + shared_rate_[theirs.neighbour]);
  drawn.communities.clear();
  drawn.explained.clear();
  for (const std::uint32_t slot : set_) {
    drawn.communities.push_back(candidates_[slot].community);
    drawn.explained.push_back(scores_[slot]);
  }
}

}  // namespace mdmc::solvers
