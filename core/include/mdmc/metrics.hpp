// Scores that compare two covers of the same nodes.
//
// The node set is the union of both covers. Empty communities and a node's repeats within a community are
// ignored. Identical covers score 1, an empty cover scores 0, and no score is NaN. Unless a function says
// otherwise, its cost is linear in the memberships times the memberships a node has.
#pragma once

#include <cstddef>
#include <optional>
#include <vector>

#include "mdmc/cover.hpp"

namespace mdmc {

struct OverlappingNmi {
  double max = 0;  ///< mutual information over the larger entropy: the usual headline score
  double lfk = 0;  ///< Lancichinetti, Fortunato and Kertész's normalisation, community by community
  double sum = 0;  ///< mutual information over the mean entropy
};

/// Overlapping NMI as McDaid, Greene and Hurley's program computes it: communities with no common node are
/// never matched.
OverlappingNmi overlapping_nmi(const Cover& first, const Cover& second);

/// Ordinary NMI with arithmetic-mean normalisation; nothing if either cover overlaps. A node that one cover
/// lacks is a community of its own there.
std::optional<double> nmi(const Cover& first, const Cover& second);

/// The omega index: agreement on how many communities each pair of nodes shares, corrected for chance.
/// Nodes with equal memberships are counted together, and up to 64 giant communities cost no pairs.
double omega(const Cover& first, const Cover& second);

/// Each community's best F1 score in the other cover, averaged over each cover and then over the two.
double best_match_f1(const Cover& first, const Cover& second);

struct Match {
  /// Index into the truth; nothing ("undefined") if the best Jaccard index is below 0.5.
  std::optional<std::size_t> community;
  double jaccard = 0;
};

/// For each found community, the most similar true one.
std::vector<Match> match_communities(const Cover& found, const Cover& truth);

}  // namespace mdmc
