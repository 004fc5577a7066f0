// Every constant of `auto` that was chosen rather than derived, with its reason. Only guards against
// rounding, and sizes that suit caches and tasks, stand beside their loops.
#pragma once

#include <array>
#include <cstddef>
#include <utility>

namespace mdmc::solvers::tuning {

// Throughout.

/// Small graphs get more sweeps and searches, which cost them next to nothing: the effort is the square root
/// of this over the links, and at least 1. There is one search for each whole unit of it.
inline constexpr double kLinksAtLeastEffort = 400000;
/// A probability too small to act on. A node whose other options are less likely than this is not visited.
inline constexpr double kUnlikely = 0.01;
/// The share of the nodes that may choose their moves at once, against the same community totals.
inline constexpr double kBatchShare = 0.01;
/// A difference in evidence, in nats, that chance does not give.
inline constexpr double kClearNats = 10;
/// A difference in a count, in standard deviations, that chance does not give.
inline constexpr double kClearDeviations = 3;
/// Enough passes for rates or parameters to settle roughly.
inline constexpr int kFewSweeps = 3;
/// The share of the links that is taken to be inside communities until it can be measured.
inline constexpr double kFirstInsideShare = 0.5;
/// How many nodes, communities or draws are enough to estimate a number or two from.
inline constexpr std::size_t kSampleSize = 500;
/// A gamma or beta distribution so concentrated is all but fixed.
inline constexpr double kMostConcentration = 1024;

// Reading the graph.

/// Components so many times smaller than the largest are solved apart from it, and so cannot change it.
inline constexpr std::size_t kComponentRatio = 10;

// The weights.

/// A link counts as exp(t × its weight's score), and this is the most that t may be. The heaviest link then
/// counts about six times the lightest. More would let a few heavy links outvote many light ones.
inline constexpr double kMostTempering = 0.3;
/// How far the weights' own term trusts them until it can be fitted.
inline constexpr double kFirstWeightSlope = 1;
/// The weights' own model takes links to be independent, and does not fit if those that meet are correlated
/// by more.
inline constexpr double kMostWeightCorrelation = 0.05;
/// A weighted graph in which a larger share of the pairs is linked is a matrix of similarities.
inline constexpr double kMatrixDensity = 0.5;
/// Above this share, it tells next to nothing which pairs are linked.
inline constexpr double kFullDensity = 0.95;
/// So many of each node's links stand for a matrix. Fewer cut communities into patches, and more join small
/// ones.
inline constexpr std::size_t kStrongestLinks = 15;
/// A small matrix keeps only this share of them, or they would reach beyond its communities.
inline constexpr double kStrongestShare = 1.0 / 6;
/// A table of counts has at least this share of its pairs. In a sparser one, which pairs are linked tells
/// enough.
inline constexpr double kTableDensity = 1.0 / 3;
/// Its weights follow the nodes' totals if they are correlated by more with what those predict.
inline constexpr double kMostTotalsCorrelation = 0.3;
/// Communities that hold a smaller share of the weight in excess of that have missed what the table tells.
inline constexpr double kLeastExcessInside = 0.1;

// The attributes.

/// The starts come from so many principal components.
inline constexpr std::size_t kComponents = 64;
/// How far each start smooths them along the links, and in how many steps: from not at all to heavily.
inline constexpr std::array<std::pair<float, int>, 4> kSmoothings{{{0, 0}, {0.5F, 4}, {0.8F, 10}, {1, 4}}};
/// The one of those on which the number of communities is chosen.
inline constexpr std::size_t kCountingView = 2;
/// Where the set model finds that this share of the nodes overlap, its cover stands if it explains the
/// attributes with this share of a partition's evidence.
inline constexpr double kClearOverlap = 0.03;
inline constexpr double kAttributesExplained = 0.9;
/// k-means takes time for each node and centre, so beyond this only the links give a start.
inline constexpr std::size_t kMostCentres = 256;
/// It is fitted to about so many points for each centre.
inline constexpr int kPointsPerCentre = 50;
/// Up to so many communities, a node tries all, and not only those that it has links to.
inline constexpr std::size_t kMostProposed = 128;
/// A column is used if linked nodes are alike in it by so many standard errors, and, unless attributes are
/// rich, by this correlation. They are rich if a node has more than so many values.
inline constexpr double kLikenessDeviations = 4;
inline constexpr double kLeastLikeness = 0.08;
inline constexpr std::size_t kRichFeatures = 8;
/// Clusters of rich attributes alone keep 0.28 or more of the modularity that the links reach, and 0.2 or
/// less if the rows of half of the nodes are shuffled.
inline constexpr double kLeastBorneOut = 0.24;
/// Links with less evidence than this for each node are not asked to bear anything out.
inline constexpr double kTellingLinks = 0.2;
/// Added to the entropy in the merit of a count of communities, or two would nearly always win.
inline constexpr double kEntropyOffset = 0.5;
/// A wider table is used or ignored as a whole.
inline constexpr std::size_t kMostJudgedColumns = 32;
/// The communities' sums may fill so many cells, and two more for each entry.
inline constexpr std::size_t kLeastCells = 4000000;

// Time.

/// The chance that a node moves between two steps, until it can be fitted.
inline constexpr double kFirstMoveProbability = 0.1;
/// So many nodes, and such a share of a community, move together rather than each by chance.
inline constexpr double kLeastFlowNodes = 5;
inline constexpr double kLeastFlowShare = 0.25;
/// Each start's windows are so many times shorter than those of the one before.
inline constexpr std::size_t kWindowRatio = 4;

// A warm start.

/// A node leaves its community only for a gain of so many nats.
inline constexpr float kInertia = 5;
/// If a larger share of its communities would gain by a split, or by a merge, the start is a coarser or finer
/// level than the evidence's own.
inline constexpr double kOtherLevelShare = 0.25;
/// The share of its entropy that a partition at a given resolution must keep as single nodes move.
inline constexpr double kKeptEntropy = 0.7;

// The partition.

/// Nodes favour their best move a little more than the posterior does, or weak communities would dissolve
/// before they formed.
inline constexpr float kInverseTemperature = 1.3F;
/// Sweeps end when a smaller share of the nodes moves.
inline constexpr double kSettledShare = 0.01;
/// A large graph's rounds of merges end when its count of communities and its value change by a smaller
/// share.
inline constexpr double kSettledRound = 0.025;
/// A round in which a smaller share of the communities merges makes no headway, even in a small graph. Around
/// a hub, only one merge is possible in each.
inline constexpr double kStalledShare = 0.002;
/// A denser graph's links count no further, since in a complete one they tell nothing.
inline constexpr double kMostDensity = 0.75;
/// So few of the communities merge at a time that the nodes can sort themselves out in between.
inline constexpr double kMergedShare = 0.25;
/// The exact gain of a merge is costly, so only a community's closest partners get it.
inline constexpr std::size_t kMergePartners = 4;
/// A split follows a walk of so many steps, and is judged at so many places along it.
inline constexpr std::size_t kSplitSteps = 16;
/// A large graph's walks are shorter, and after a round of merges it looks again only at the communities
/// that have merged, or that lacked less than so many nats.
inline constexpr std::size_t kShortSplitSteps = 6;
inline constexpr double kNearMerge = 3;
/// A partition whose evidence is below this share of the nats that it takes to name each node's community may
/// be made of chance fragments. Such partitions of block models had up to 0.2, and large real networks
/// have 1.2 or more.
inline constexpr double kWeakEvidence = 0.25;
/// The search from the top then divides each community by so many signals, which spread for so many steps.
inline constexpr int kSignals = 16;
inline constexpr int kSignalSteps = 30;
/// The size of the communities that the `random` and `mdmc` starts begin with.
inline constexpr std::size_t kStartingSize = 16;

// The levels.

/// The finest resolution is the graph's volume over this, which leaves groups of about five nodes: the size
/// of protein complexes.
inline constexpr double kFinestScale = 400;
/// A large graph goes on to the next resolution once a contraction keeps more than this share of the groups.
inline constexpr double kKeptGroups = 0.5;
/// A link that an overlap explains counts so much towards joining its ends' communities. At 0, a community
/// that only an overlap ties to the rest would stay apart at every level.
inline constexpr float kExplainedLink = 0.1F;
/// Resolutions reach from this to at least its inverse, however small the graph is.
inline constexpr double kLeastResolution = 0.01;
/// Two nested partitions whose entropies, in nats, differ by less are the same level.
inline constexpr double kSameEntropy = 0.01;
/// So little entropy, in nats, means one group that holds nearly all nodes.
inline constexpr double kNoEntropy = 0.1;
/// A finer level must keep this share of the partition's inside links; below it, the pieces are no
/// communities.
inline constexpr double kLeastKept = 0.45;
/// The finest level is the default if it has so many more nats of entropy than the partition, whose
/// communities are then loose bundles of small groups.
inline constexpr double kLooseEntropy = 2.5;
/// Otherwise the level whose groups link to each other at kSimplerResolution of chance is the default if it
/// has kClearMerit times the partition's merit, modularity × (evidence /
/// entropy^kDetailExponent)^kEvidenceExponent. The evidence of planted communities grows as fast as their
/// entropy. These were fitted to real networks.
inline constexpr double kSimplerResolution = 0.5;
inline constexpr double kTwoModeResolution = 0.9;  ///< in its place, where the masses are degrees
inline constexpr double kClearMerit = 1.055;
inline constexpr double kDetailExponent = 0.8;
inline constexpr double kEvidenceExponent = 0.25;
/// In a small graph, that level is the best of so many more searches.
inline constexpr int kFreshStarts = 4;

// The cover.

/// Members of two communities split their links about evenly: this is the concentration around one half.
/// Hidden overlaps cannot explain nodes that differ by more than that.
inline constexpr double kMemberConcentration = 16;
/// The pair model expects at least so many further memberships for each node.
inline constexpr double kLeastOverlap = 0.01;
/// A small share of a community's sole members divide their links far less evenly than the rest, and members
/// of two communities always do: with this concentration.
inline constexpr double kLooseShare = 0.05;
inline constexpr double kLooseConcentration = 8;
/// What a node's neighbours send to another community is drawn towards their community's mean as if by so
/// many links.
inline constexpr double kPooledLinks = 20;
/// So many of them are asked, each for at most twice as many links. They seldom raise the odds by more than
/// this.
inline constexpr std::size_t kAskedNeighbours = 16;
inline constexpr double kMostByNeighbours = 2;
/// A double membership with these odds, before its prior rate, is plain. No rate makes one likely that is
/// not.
inline constexpr double kPlainOdds = 2;
/// A node with this share of the links that a community's members have inside it is as good as one of them.
/// The prior of a double membership falls with this power of the shortfall, and is 0 below the least. Few
/// true members are therefore plain, and each stands for several. These were fitted to real networks in which
/// pairs of nodes were fused.
inline constexpr double kFullMember = 0.8;
inline constexpr float kFullnessExponent = 6;
inline constexpr double kLeastFullness = 0.2;
inline constexpr double kMembersPerPlainOne = 4;
/// Real links are far from independent, so the odds of a double membership are reported to this power.
inline constexpr float kPairTempering = 0.33F;
/// A further membership needs these probabilities under `Overlap::kFew` and `kMany`.
inline constexpr float kSureMembership = 0.9F;
inline constexpr float kPossibleMembership = 0.1F;
/// The share of the nodes that may be irregular, however regular the others are.
inline constexpr double kIrregularShare = 0.01;
/// Sweeps of the set model before samples are kept, and as many samples, for each unit of effort and one
/// more.
inline constexpr int kChainSweeps = 8;
/// A smaller community is not split under the set model: its halves could not show their overlap.
inline constexpr std::size_t kLeastSplitSize = 16;
/// Within one split, what each other community says of the halves is drawn towards the mean as if by so many
/// nodes.
inline constexpr float kPooledMembers = 5;
/// The factor on the odds of memberships among neighbouring communities, fitted to ABCD graphs.
inline constexpr double kNeighbourOdds = 1.3;
/// Communities are few if chance alone puts more than this share of the links inside them.
inline constexpr double kFewCommunitiesShare = 0.1;
/// Hubs may overlap more than other nodes, so the prior on a set's size is learnt for each class of degree.
inline constexpr std::size_t kDegreeClasses = 8;
/// Each class is drawn towards the others as if by so many nodes.
inline constexpr double kPooledNodes = 15;
/// At first this share of that prior is spread over all sizes, so that overlaps can appear at all.
inline constexpr double kExploration = 0.4;

/// Where at least this share of the nodes overlap, over the root of the effort, the partition is too poor a
/// start, and a rival starts from the links' communities instead. Their sampler adds kLinkSmoothing to each
/// count.
inline constexpr double kHeavyOverlap = 0.4;
inline constexpr float kLinkSmoothing = 0.1F;
/// Rivals are tried for as long as each gains this share of the evidence.
inline constexpr double kLeastGain = 0.01;
/// The exploration with which a rival begins where nodes are not regular.
inline constexpr double kRivalExploration = 0.01;

// Outliers.

/// The concentration with which a member's links follow its community's. It is low, so that an overlapping
/// node is none.
inline constexpr double kOutlierConcentration = 32;
/// The weight of a looser member beside that, with any share of its links inside and the rest at random.
inline constexpr double kHubShare = 0.25;
/// The set model's chain starts with the nodes as outliers that are so likely to be. It takes false ones back
/// more readily than it finds true ones.
inline constexpr float kPossibleOutlier = 0.1F;
/// Whether a community consists of outliers. A small one, or one among few others, passes by chance.
inline constexpr double kLeastOutlierCommunity = 50;
inline constexpr std::size_t kLeastOutlierNeighbours = 8;
/// It links to the others at this multiple of their own rate, or more.
inline constexpr double kLeastOutlierMultiple = 2;
/// This share of those links may lie unevenly, the more the thinner the background is. The central
/// communities of real networks have 0.13 or more.
inline constexpr double kUnevenPerMultiple = 0.03;
inline constexpr double kMostUneven = 0.15;
/// Its inside links over what that explains. Overlap among the others makes them look more.
inline constexpr double kLeastInsideExcess = 0.6;
inline constexpr double kMostInsideExcess = 3;
/// A pair of communities with so many times the links that are expected, beyond chance, is no part of a flat
/// background.
inline constexpr double kFlatSlack = 1.25;

// Whether the set model fits.

/// Nodes that differ more than by chance may be a sign of overlaps that the partition hides, if so many
/// overlap.
inline constexpr double kHiddenOverlap = 0.133;
/// The share of the background's links that may bunch on pairs of communities: flat graphs give 0.01 or less.
inline constexpr double kMostNesting = 0.05;
/// The share of triangles beyond those predicted. Generated graphs give up to 0.07, and up to 0.25 while
/// communities are fused because all nodes overlap; the real ones that pass all other checks give 0.1 or
/// more.
inline constexpr double kMostTriangles = 0.1;
inline constexpr double kMostTrianglesIfFused = 0.3;
/// Splits can buy triangles in any graph, so a cover that has them must leave no more than this share.
inline constexpr double kMostTrianglesIfSplit = 0.07;
/// While there are more, the burn-in and each round of splits must leave at most this share of them. Fused
/// communities leave 0.4 to 0.7, and most real networks over 0.9.
inline constexpr double kTrianglesLeft = 0.8;
/// In a large graph, a first sweep that finds few overlaps must leave at most this share of them. Real
/// networks leave 0.98 or more.
inline constexpr double kLeftByFirstSweep = 0.96;
/// Up to this share of linked pairs between communities, links are near enough to Poisson counts.
inline constexpr double kMostBackgroundDensity = 0.25;
/// LFR graphs have a lower dispersion than this, and block models a higher one.
inline constexpr double kRegularDispersion = 0.6;
/// Lattices, trees and two-mode networks have less than this share of the predicted triangles.
inline constexpr double kLeastTriangles = 0.25;
/// Independent links have a dispersion of 1, and communities of unequal density raise it to about 3.
inline constexpr double kMostDispersion = 3.3;

// Doubts about the answer.

/// Planted communities that can still be found have a modularity of 0.1 or more.
inline constexpr double kLowModularity = 0.05;
/// The mean adjusted Rand index between the best search and the others.
inline constexpr double kLeastAgreement = 0.5;

}  // namespace mdmc::solvers::tuning
