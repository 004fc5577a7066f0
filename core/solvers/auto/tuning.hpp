// Every constant of `auto` that was chosen rather than derived, with its reason. Only guards against
// rounding, and sizes that suit caches and tasks, stand beside their loops.
#pragma once

#include <cstddef>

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
/// Weights are capped where this share of the links is heavier.
inline constexpr double kHeavyShare = 0.01;
/// Nearly equal weights on nearly all pairs have almost no variance. A link of the usual weight counts as at
/// most so many.
inline constexpr double kMostLinksInWeight = 4;

// The partition.

/// Nodes favour their best move a little more than the posterior does, or weak communities would dissolve
/// before they formed.
inline constexpr float kInverseTemperature = 1.3F;
/// Sweeps end when a smaller share of the nodes moves, and merges when a smaller share of the communities
/// merges.
inline constexpr double kSettledShare = 0.01;
/// So few of the communities merge at a time that the nodes can sort themselves out in between.
inline constexpr double kMergedShare = 0.25;
/// The exact gain of a merge is costly, so only a community's closest partners get it.
inline constexpr std::size_t kMergePartners = 4;
/// A split follows a walk of so many steps, and is judged at so many places along it.
inline constexpr std::size_t kSplitSteps = 16;
/// The size of the communities that the `random` and `mdmc` starts begin with.
inline constexpr std::size_t kStartingSize = 16;

// The levels.

/// The finest resolution is the graph's volume over this, which leaves groups of about five nodes: the size
/// of protein complexes.
inline constexpr double kFinestScale = 400;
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
/// has at most kSimplerEntropy of the partition's entropy, nearly its modularity, and more of its evidence
/// than the entropy's share to the power kDetailExponent. Planted communities give a power of 1 or more.
inline constexpr double kSimplerResolution = 0.5;
inline constexpr double kSimplerEntropy = 0.8;
inline constexpr double kSimilarModularity = 0.97;
inline constexpr double kDetailExponent = 2.0 / 3;

// The cover.

/// Members of two communities split their links about evenly: this is the concentration around one half.
/// Hidden overlaps cannot explain nodes that differ by more than that.
inline constexpr double kMemberConcentration = 16;
/// The pair model expects at least so many further memberships for each node.
inline constexpr double kLeastOverlap = 0.01;
/// The share of the nodes that may be irregular, however regular the others are.
inline constexpr double kIrregularShare = 0.01;
/// Sweeps of the set model before samples are kept, and as many samples, for each unit of effort and one
/// more.
inline constexpr int kChainSweeps = 8;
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
/// Independent links have a dispersion of 1, and communities of unequal density raise it to about 3.
inline constexpr double kMostDispersion = 3.3;

}  // namespace mdmc::solvers::tuning
