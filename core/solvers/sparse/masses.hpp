// What a fit changes as it moves links: each entry's prior plus its count, and each community's total of
// that.
#pragma once

#include <functional>
#include <span>
#include <vector>

#include "core/solvers/link/strengths.hpp"
#include "core/solvers/sparse/choices.hpp"

namespace mdmc::solvers {

class Masses {
 public:
  /// What one task sees. Its nodes' masses are exact, since no other task has them. The communities' totals
  /// have its own block's changes, and the other blocks' from the end of each sweep.
  class View {
   public:
    /// η_k m_ik m_jk / (t_k (t_k + `gap`)): the gap is 0 at the posterior's mode, and 1 with p integrated
    /// out.
    double weight(const LinkChoice& choice, double gap) const {
      const double total = std::max(totals_[choice.community] + changes_[choice.community], kLeastOffset);
      return eta_[choice.community] * mass_of(choice.at_source) * mass_of(choice.at_target) /
             (total * (total + gap));
    }
    void add(const LinkChoice& choice, float weight) const {
      masses_[choice.at_source] += weight;
      masses_[choice.at_target] += weight;
      changes_[choice.community] += 2 * weight;
    }

   private:
    friend class Masses;
    // Rounding can take a mass below the prior's floor when its last link leaves.
    double mass_of(std::uint32_t entry) const { return std::max<double>(masses_[entry], kLeastOffset); }

    float* masses_ = nullptr;
    double* changes_ = nullptr;
    const double* totals_ = nullptr;
    const double* eta_ = nullptr;
  };

  /// From the entries' `walked` and `count`. Each prior mass has the `offset` added.
  Masses(const LinkBlocks& blocks, const Entries& entries, const Strengths& strengths, double offset);

  /// Calls `visit(task, view)` for each task of the blocks, on all threads.
  void sweep(const std::function<void(std::size_t, View)>& visit);

 private:
  const LinkBlocks& blocks_;
  std::span<const double> eta_;
  std::vector<float> masses_;    ///< α(n|k) + x_nk
  std::vector<double> totals_;   ///< t_k
  std::vector<double> changes_;  ///< of the totals in this sweep, by block and community
};

}  // namespace mdmc::solvers
