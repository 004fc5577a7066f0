// Passes that keep communities connected.
#pragma once

#include <functional>

#include "core/solvers/auto/network.hpp"
#include "core/support/sparse_sums.hpp"

namespace mdmc::solvers {

/// A label for each connected piece of each community, numbered in the order of their first nodes. A node
/// with kNoLabel keeps it, and joins no pieces.
Labels connected_pieces(const Lists<Neighbour>& neighbours, const Labels& labels);

/// Nodes with kNoLabel take the label to which they have most links, the nearest first. Those that no label
/// reaches keep kNoLabel.
void spread_labels(const Lists<Neighbour>& neighbours, Labels& labels);

/// Each community keeps its largest piece, and those with a `held` node. The other nodes join their
/// neighbours, where they have any, so that no community is added.
Labels without_strays(const Lists<Neighbour>& neighbours, const Labels& labels,
                      std::span<const NodeId> held = {});

/// Whether the node's neighbours in its community need it to reach each other.
bool is_cut_node(const Lists<Neighbour>& neighbours, NodeId node,
                 const std::function<bool(NodeId)>& is_member);

/// The label, other than kNoLabel, to which the links have the most weight; kNoLabel if there is none. It
/// leaves their sums in `links_to`.
std::uint32_t commonest_label(std::span<const Neighbour> links, const Labels& labels,
                              SparseSums<double>& links_to);

}  // namespace mdmc::solvers
