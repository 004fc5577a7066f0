// `auto` works on the nodes in the order of their labels, so that no order of a file's rows can change its
// answer.
#pragma once

#include "mdmc/data.hpp"
#include "mdmc/result.hpp"

namespace mdmc::solvers {

/// Node `order[i]` becomes node i.
Data in_node_order(const Data& data, std::span<const NodeId> order);

/// The result of such data, in terms of the original nodes. It must have no communities of links yet.
Result in_original_order(Result result, std::span<const NodeId> order);

}  // namespace mdmc::solvers
