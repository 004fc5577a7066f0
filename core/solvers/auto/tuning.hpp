// Every constant of `auto` that was chosen rather than derived, with its reason.
#pragma once

#include <cstddef>

namespace mdmc::solvers::tuning {

// Throughout.

/// Small graphs get more sweeps and restarts, which cost them next to nothing: the effort is the square root
/// of this over the links, and at least 1.
inline constexpr double kLinksAtLeastEffort = 400000;
/// A share too small to act on: of nodes that still move, of merges on offer, of heavy links, or of a prior's
/// mass.
inline constexpr double kNegligible = 0.01;
/// A difference in evidence, in nats, that chance does not give.
inline constexpr double kClearNats = 10;
/// How many nodes, communities or draws are enough to estimate a number or two from.
inline constexpr std::size_t kSampleSize = 500;
/// A gamma or beta distribution so concentrated is all but fixed.
inline constexpr double kMostConcentration = 1024;

// Reading the graph.

/// Components so many times smaller than the largest are solved apart from it, and so cannot change it.
inline constexpr std::size_t kComponentRatio = 10;
/// The nodes of a batch move at once, against the same totals, so a batch is a small share of the graph.
inline constexpr std::size_t kLeastBatches = 128;

// The partition.

/// The searches, for each unit of effort.
inline constexpr double kRestarts = 0.5;
/// Fragments have next to no links of their own, so they first grow under fixed rates for so many sweeps.
inline constexpr int kFirstSweeps = 3;
/// Nodes move a little colder than the posterior, at which weak communities would melt before they formed.
inline constexpr float kColdness = 1.3F;
/// The most such sweeps between moves of whole communities, for each unit of effort.
inline constexpr double kRelaxingSweeps = 2;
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
/// The coarsest resolution: groups that link to each other less than this share of chance stay apart.
inline constexpr double kCoarsest = 0.125;
/// A finer level must keep this share of the partition's inside links; below it, the pieces are debris.
inline constexpr double kLeastKept = 0.45;
/// The finest level is the default if it has so many more nats of entropy than the partition, whose
/// communities are then loose bundles of small groups.
inline constexpr double kLooseEntropy = 2.5;
/// Otherwise the level whose groups link to each other half as often as chance is the default if it has at
/// most kSimplerEntropy of the partition's entropy, nearly its modularity, and more of its evidence than the
/// entropy's share to the power kDetailExponent. Planted communities give a power of 1 or more.
inline constexpr double kSimplerEntropy = 0.8;
inline constexpr double kSimilarModularity = 0.97;
inline constexpr double kDetailExponent = 2.0 / 3;

// The cover.

/// Members of two communities split their links about evenly: this is the concentration around one half.
/// Hidden overlaps cannot explain nodes that differ by more than that.
inline constexpr double kMemberConcentration = 16;
/// Sweeps of the set model before samples are kept, and samples, for each unit of effort.
inline constexpr double kBurnInSweeps = 6;
inline constexpr int kSamples = 9;
/// While the parameters still change, a node that is sure of its set is looked at once in so many sweeps.
inline constexpr int kRestingSweeps = 3;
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

// Whether the set model fits.

/// Nodes that differ more than by chance may be a sign of overlaps that the partition hides, if so many
/// overlap.
inline constexpr double kHiddenOverlap = 0.133;
/// The share of the background's links that may bunch on pairs of communities: flat graphs give 0.01 or less.
inline constexpr double kMostNesting = 0.05;
/// The share of triangles beyond those predicted. Fused communities account for up to half of it.
inline constexpr double kMostTriangles = 0.25;
/// Independent links have a dispersion of 1, and communities of unequal density raise it to about 3.
inline constexpr double kMostDispersion = 3.3;

}  // namespace mdmc::solvers::tuning
