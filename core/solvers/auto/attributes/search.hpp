// The partition that explains links and attributes together. Attributes give the objective far more optima
// than links do, so the search takes several starts, from the attributes alone to the links alone. It keeps
// the one with the most evidence, and lets single nodes improve it.
#pragma once

#include <optional>

#include "core/solvers/auto/partition/search.hpp"

namespace mdmc::solvers {

/// Those in which linked nodes are alike. If the links have no structure, that says nothing, and all are
/// used.
std::vector<bool> columns_to_use(const Attributes& attributes, const JudgedPartition& by_links,
                                 std::size_t node_count, Random& random);

/// The `network` has features, and is otherwise that of `by_links`. It returns nothing if the links do not
/// bear the attributes out.
std::optional<JudgedPartition> search_with_attributes(const Network& network, const JudgedPartition& by_links,
                                                      Run& run, Random& random);

}  // namespace mdmc::solvers
