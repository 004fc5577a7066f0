// The prior of one Markov step as dense tables, and the likelihood under it.
#pragma once

#include <cstdint>
#include <vector>

#include "core/solvers/link/problem.hpp"
#include "core/solvers/link/strengths.hpp"

namespace mdmc::solvers {

struct Prior : Strengths {
  Table walked;  ///< q(n|k): the previous step's p after one step of the walk
  Table mass;    ///< α(n|k)

  /// Recomputes `mass` from the other members.
  void refresh();
};

/// As `log_joint_of`, for these `communities` of the links. `counts` is working space.
double log_joint(const kernels::Links& links, const std::vector<std::uint32_t>& communities,
                 const Prior& prior, Table& counts);

std::vector<Slope> alpha_slopes(const Prior& prior, const Table& counts);

}  // namespace mdmc::solvers
