// The inference within one Markov step, on sparse tables.
#pragma once

#include "core/solvers/sparse/masses.hpp"

namespace mdmc::solvers {

/// Takes the choices with their first responsibilities, and leaves their fitted ones. It may overwrite the
/// entries' counts.
using SparseFit = void(Problem& problem, const LinkBlocks& blocks, const Strengths& strengths,
                       Entries& entries, LinkChoices& choices);

SparseFit fit_sparse_em, fit_sparse_cgs;

}  // namespace mdmc::solvers
