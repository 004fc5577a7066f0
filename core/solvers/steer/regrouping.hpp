// Gives the nodes of a result other main communities, and keeps what else it can.
#pragma once

#include "core/solvers/auto/labels.hpp"
#include "mdmc/data.hpp"
#include "mdmc/result.hpp"

namespace mdmc::solvers {

/// kNoLabel for a node without one.
Labels main_labels(const Result& result);

/// For each node, the fixed groups that it is in.
Lists<std::uint32_t> groups_by_node(const Data& data);

/// A result with one level and these main communities. Labels below the number of fixed groups are theirs,
/// and a fixed node is in its groups alone. Another node's further memberships follow its neighbours, as far
/// as `max_size` leaves room; 0 is no limit. A node that has moved has the share of its links as its
/// probability.
Result with_main_labels(Result result, const Data& data, const Labels& labels, std::size_t max_size);

}  // namespace mdmc::solvers
