// Scores that compare two covers of the same nodes, and scores of one cover on its graph.
//
// In a comparison, the node set is the union of both covers. Empty communities and a node's repeats within a
// community are ignored. Identical covers score 1, an empty cover scores 0, and no score is NaN. Unless a
// function says otherwise, its cost is linear in the memberships times the memberships a node has.
#pragma once

#include <cstddef>
#include <optional>
#include <vector>

#include "mdmc/cover.hpp"
#include "mdmc/data.hpp"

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

/// These take partitions as `nmi` does. The adjusted Rand index (Hubert and Arabie 1985), and mutual
/// information adjusted for chance with the arithmetic mean (Vinh, Epps and Bailey 2010), as scikit-learn has
/// them.
std::optional<double> adjusted_rand_index(const Cover& first, const Cover& second);
std::optional<double> adjusted_mutual_information(const Cover& first, const Cover& second);
/// Jerdee, Kirkley and Newman's, with the Dirichlet-multinomial encoding, over the truth's with itself. It is
/// 0 where the truth holds no information.
std::optional<double> reduced_mutual_information(const Cover& found, const Cover& truth);

/// That of Gates, Wood, Hetrick and Ahn (2019), with α = 0.9. A node that one cover lacks is a community of
/// its own there. Where a cover overlaps, the cost is quadratic in the distinct sets of memberships.
double element_centric_similarity(const Cover& first, const Cover& second);

/// That of Nepusz, Yu and Paccanaro (2012): the heaviest one-to-one matching by |A ∩ B|² / (|A| |B|), over
/// the number of true communities.
double maximum_matching_ratio(const Cover& found, const Cover& truth);

/// Of the nodes that are in several communities. Each is undefined where the cover that it divides by has
/// none.
struct OverlapDetection {
  std::optional<double> precision;
  std::optional<double> recall;
};
OverlapDetection overlap_detection(const Cover& found, const Cover& truth);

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

/// `found` without the nodes that `truth` does not label, and without the communities that this empties.
/// Compare this with a partial truth, in which a missing node is unknown rather than in no community.
Cover labelled_part(const Cover& found, const Cover& truth);

/// How well a cover, or one community, fits its graph. Links count by their weights. With negative ones, the
/// modularity is that of Gómez, Jensen and Arenas (Phys. Rev. E 80, 016114), and all else counts the positive
/// links alone.
struct Quality {
  /// Newman's for a partition. For a cover it is the extension of Shen, Cheng, Cai and Hu (Physica A 388,
  /// 1706), in which a node counts 1/c in each of its c communities. The communities' values add up to it.
  double modularity = 0;
  /// The links that leave a community, over the smaller of its volume and the rest's; lower is better. It is
  /// undefined where that volume is 0. A cover has the mean of its communities' defined values.
  std::optional<double> conductance;
  /// The share of the graph's links that lie inside the community, or inside any of the cover's.
  double coverage = 0;
  /// The share of the community's members, or of the graph's nodes, that are in several communities.
  double overlap = 0;
};

struct CoverQuality {
  Quality whole;
  std::vector<Quality> communities;  ///< in the order of the cover
};

/// Needs no truth. It costs the sum of the members' degrees over all communities. Without links, modularity
/// and coverage are 0. Throws InputError for a node that the graph lacks.
CoverQuality quality(const Graph& graph, const Cover& cover);

/// The same, but the modularity is that of Leicht and Newman (Phys. Rev. Lett. 100, 118703) if the links are
/// directed, and Barber's (Phys. Rev. E 76, 066102) if the nodes have sides.
CoverQuality quality_of(const Data& data, const Cover& cover);

}  // namespace mdmc
