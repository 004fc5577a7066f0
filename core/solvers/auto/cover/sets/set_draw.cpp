#include "core/solvers/auto/cover/sets/set_draw.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace mdmc::solvers {
namespace {

constexpr float kImpossible = -1e30F;

double fast_odds_of(float log_odds) {
  constexpr float kCertain = 80;
  return fast_exp(std::clamp(log_odds, -kCertain, kCertain));
}

}  // namespace

SetDraw::SetDraw(const Network& network, const NodeSets& sets, const SetModel& model)
    : network_(network), sets_(sets), model_(model), slots_(model.blocks.size(), kNoSlot) {}

// Branch-free: the next free candidate is always prepared, and kept only if the community is new.
inline std::uint32_t SetDraw::slot_of(std::uint32_t community) {
  const std::uint32_t slot = std::min(slots_[community], candidate_count_);
  candidates_[candidate_count_] = {.community = community};
  candidate_count_ += slot == candidate_count_ ? 1 : 0;
  slots_[community] = slot;
  return slot;
}

inline void SetDraw::add_to_set(std::uint32_t slot) {
  set_.push_back(slot);
  candidates_[slot].in_set = 1;
}

// The totals are taken without this node, and then halfway to its joining.
inline void SetDraw::describe(Candidate& candidate) const {
  const Block& block = model_.blocks[candidate.community];
  const float own_volume = candidate.in_set * degree_ / static_cast<float>(set_.size());
  const float volume = std::max(static_cast<float>(block.volume) - own_volume, 0.0F) + degree_ / 2;
  const float others = static_cast<float>(block.size) - candidate.in_set;
  candidate.cohesion = model_.cohesion[candidate.community];
  candidate.rate = candidate.cohesion / (volume * model_.chance_rate);
  candidate.bias = fast_log(others + 1);
}

void SetDraw::look_at(NodeId node) {
  neighbours_ = network_.neighbours[node];
  degree_ = network_.degree[node];
  degree_class_ = network_.degree_class[node];
  log_size_prior_ = model_.log_size_prior[degree_class_];
  std::size_t room = sets_[node].size() + kLogBlock;
  for (const Neighbour& neighbour : neighbours_) room += sets_[neighbour.node].size();
  if (around_.size() < room) {
    candidates_.resize(room);
    around_.resize(room);
    shared_rate_.resize(room);
    scores_.resize(room);
    logs_.resize(2 * room, 1);
  }

  candidate_count_ = 0;
  around_count_ = 0;
  set_.clear();
  for (const std::uint32_t community : sets_[node]) add_to_set(slot_of(community));
  for (std::uint32_t at = 0; at < neighbours_.size(); ++at) {
    const auto [neighbour, weight] = neighbours_[at];
    const auto communities = sets_[neighbour];
    const float share = 1 / static_cast<float>(communities.size());
    for (const std::uint32_t community : communities)
      around_[around_count_++] = {slot_of(community), at, weight, share};
  }
  for (const NeighbourMembership& theirs : around()) candidates_[theirs.slot].links += theirs.weight;
  for (Candidate& candidate : candidates()) {
    slots_[candidate.community] = kNoSlot;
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
  if (set_size == 0 || set_size >= log_size_prior_.size()) return kImpossible;
  return log_size_prior_[set_size] - fast_log(static_cast<float>(set_size + 1));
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

  float stay = log_prior(set_.size()) + model_.log_factor(spread, degree_, degree_class_);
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
  return scores;
}

// The sum of the odds of the sets with one community more than the present one, against the option `against`.
double SetDraw::odds_of_additions(std::span<const float> scores, std::size_t against) const {
  double odds = 0;
  for (const float score : scores.first(candidate_count_)) odds += fast_odds_of(score - scores[against]);
  return odds;
}

// The ratios of set sizes, here and below, undo the correction in log_prior.
double SetDraw::odds_of_another() {
  const auto size = static_cast<double>(set_.size());
  return odds_of_additions(score_additions(), candidate_count_) * (size + 2) / (size + 1);
}

double SetDraw::odds_of_others(double enough) {
  if (candidate_count_ == 1) return 0;
  double others = model_.overlapping ? odds_of_another() : 0;
  const auto size = static_cast<double>(set_.size());
  for (std::size_t turn = 0; turn < set_.size() && others < enough; ++turn) {
    const std::uint32_t slot = set_.front();
    set_.erase(set_.begin());
    candidates_[slot].in_set = 0;
    const std::span<const float> scores = score_additions();
    others +=
        odds_of_additions(scores, slot) - 1 + fast_odds_of(scores.back() - scores[slot]) * size / (size + 1);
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
  const std::size_t added = draw_by_score(scores, random.uniform());
  const float per_score = 1 / std::accumulate(scores.begin(), scores.end(), 0.0F);
  for (std::size_t slot = 0; slot < candidate_count_; ++slot)
    candidates_[slot].chance += weight * (candidates_[slot].in_set + scores[slot] * per_score);
  if (added < candidate_count_) add_to_set(static_cast<std::uint32_t>(added));
}

void SetDraw::add_chances(std::vector<Membership>& tally) const {
  for (const Candidate& candidate : std::span(candidates_).first(candidate_count_)) {
    const auto known = std::find_if(tally.begin(), tally.end(),
                                    [&](const Membership& m) { return m.community == candidate.community; });
    if (known != tally.end()) {
      known->probability += candidate.chance;
    } else if (candidate.chance > tuning::kUnlikely) {
      tally.push_back({candidate.community, candidate.chance});
    }
  }
}

void SetDraw::draw(int steps, Random random, DrawnSet& drawn) {
  for (int made = 0; made < steps; ++made) step(random, 1 / static_cast<float>(steps));
  if (steps == 0) {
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
