#include "core/solvers/auto/model/objective.hpp"

#include <algorithm>

namespace mdmc::solvers {

// Each is in its term's own file.
MakeTerm make_partition_prior, make_link_term;

TermTable default_terms() {
  static constexpr std::array kTerms{make_partition_prior, make_link_term};
  return kTerms;
}

Objective::Objective(const Network& network, TermTable table) : table_(table) {
  for (MakeTerm* const make : table) {
    if (std::unique_ptr<Term> term = make(network)) terms_.push_back(std::move(term));
  }
}

Objective::Objective(const Objective& other) : table_(other.table_) {
  for (const auto& term : other.terms_) terms_.push_back(term->clone());
}

Values Objective::values(const Clustering& now) const {
  Values sums{.by_community = std::vector<double>(now.blocks.size())};
  for (const auto& term : terms_) term->add_values(now, sums.by_community, sums.shared);
  return sums;
}

double Objective::merge_gain(const Clustering& now, const Values& values, const Merge& merge) const {
  NewValues merged;
  for (const auto& term : terms_) term->add_merged(now, merge, merged);
  return merged.communities[0] - values.shared + merged.shared - values.by_community[merge.community] -
         values.by_community[merge.partner];
}

std::vector<double> Objective::split_gains(const Clustering& now, const Values& values,
                                           std::span<const NodeId> order, std::span<const Cut> cuts) const {
  std::vector<NewValues> split(cuts.size());
  for (const auto& term : terms_) term->add_split(now, order, cuts, split);
  const double whole = values.by_community[now.labels[order.front()]];
  std::vector<double> changes;
  for (const auto& [sides, shared] : split)
    changes.push_back(sides[0] - values.shared + sides[1] + shared - whole);
  return changes;
}

double Objective::baseline(const Clustering& now) const {
  double sum = 0;
  for (const auto& term : terms_) sum += term->baseline(now);
  return sum;
}

bool Objective::assortative() const {
  return std::ranges::all_of(terms_, [](const auto& term) { return term->assortative(); });
}

void Objective::recount(const Clustering& now) {
  for (const auto& term : terms_) term->recount(now);
}

void Objective::refit(const Clustering& now) {
  for (const auto& term : terms_) term->refit(now);
}

void Objective::use_starting_parameters() {
  for (const auto& term : terms_) term->use_starting_parameters();
}

}  // namespace mdmc::solvers
