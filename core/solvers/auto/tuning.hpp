// Every constant of `auto` that was chosen rather than derived, with its reason. Only guards against
// rounding, counts of steps that let an iteration converge, and sizes that suit caches and tasks stand beside
// their loops.
#pragma once

#include <array>
#include <cstddef>
#include <utility>

namespace mdmc::solvers::tuning {

// Throughout.

/// The effort is the square root of this over the links, and at least 1.
inline constexpr double kLinksAtLeastEffort = 400000;
/// A probability too small to act on.
inline constexpr double kUnlikely = 0.01;
/// A relative change too small to act on.
inline constexpr double kSettledShare = 0.01;
/// The share of the nodes that may choose their moves at once, against the same community totals.
inline constexpr double kBatchShare = 0.01;
/// Once a network has a partition, sweeps go through it in blocks of whole communities with about so many
/// nodes. Most neighbours are then in the cache.
inline constexpr std::size_t kBlockNodes = 32768;
/// A difference in evidence, in nats, that chance does not give.
inline constexpr double kClearNats = 10;
/// A difference in a count, in standard deviations, that chance does not give.
inline constexpr double kClearDeviations = 3;
/// So many nodes may do alike by chance alone: overlap, be outliers, or move to one community.
inline constexpr double kChanceNodes = 3;
/// How many nodes, communities or draws are enough to estimate a number or two from.
inline constexpr std::size_t kSampleSize = 500;
/// A gamma or beta distribution so concentrated is all but fixed.
inline constexpr double kMostConcentration = 1024;

/// Sweeps in which a partition that is nearly right settles, and in which a fresh start does.
inline constexpr int kFewSweeps = 3;
inline constexpr int kSettlingSweeps = 8;

// The choice of a model.

/// A link counts as exp(t × its weight's score), and this is the most that t may be. The heaviest link then
/// counts about six times the lightest. More would let a few heavy links outvote many light ones.
inline constexpr double kMostTempering = 0.3;
/// The weights' own model takes links to be independent, and does not fit if those that meet are correlated
/// by more.
inline constexpr double kMostWeightCorrelation = 0.05;
/// A graph in which a larger share of the pairs is linked is dense. Which pairs those are then says too
/// little by itself.
inline constexpr double kDenseShare = 0.5;
/// Above this share, it tells next to nothing which pairs are linked.
inline constexpr double kFullDensity = 0.95;
/// So many of each node's links stand for a matrix. Fewer cut communities into patches, and more join small
/// ones.
inline constexpr std::size_t kStrongestLinks = 15;
/// Communities that hold a smaller share of the weight in excess of what the nodes' totals predict have
/// missed what a table tells.
inline constexpr double kLeastExcessInside = 0.1;
/// With this mean degree, a layer or a step in time can show communities by itself.
inline constexpr double kThickDegree = 2;
/// A layer is noise if its links lie inside communities by less than this share of the best layer's excess.
inline constexpr double kNoiseLayerExcess = 0.25;
/// Attributes are rich if a node has more than so many values.
inline constexpr std::size_t kRichFeatures = 8;
/// Linked nodes whose attributes are correlated by less tell next to nothing about each other's.
inline constexpr double kLeastLikeness = 0.08;

// The search.

/// No evidence divides so few nodes.
inline constexpr std::size_t kMostUndivided = 5;
/// The share of the links that is taken to be inside communities until it can be measured.
inline constexpr double kFirstInsideShare = 0.5;
/// Nodes favour their best move a little more than the posterior does, or weak communities would dissolve
/// before they formed.
inline constexpr float kInverseTemperature = 1.3F;
/// The start from random walks smooths so many random signals.
inline constexpr int kSignals = 16;
/// In so many steps of a walk, its slow modes outgrow the noise even where communities are barely detectable.
inline constexpr std::size_t kWalkSteps = 30;
/// On the way to a given count, so few of the communities merge or split at a time that the nodes can sort
/// themselves out in between.
inline constexpr double kMergedShare = 0.25;
/// The exact gain of a move is costly, so only so many of the likeliest other communities get it.
inline constexpr std::size_t kCandidates = 4;
/// A partition whose evidence is below this share of the nats that it takes to name each node's community is
/// weak, and may be made of chance fragments. Such partitions of block models had up to 0.2, and large real
/// networks have 1.2 or more.
inline constexpr double kWeakEvidence = 0.25;
/// The starts from attributes have so many principal components.
inline constexpr std::size_t kComponents = 64;
/// Attributes tell at most so many communities apart.
inline constexpr std::size_t kMostToldApart = 256;
/// How far each of those starts smooths them along the links, and in how many steps: from not at all to
/// heavily.
inline constexpr std::array<std::pair<float, int>, 4> kSmoothings{{{0, 0}, {0.5F, 4}, {0.8F, 10}, {1, 4}}};
/// Added to the entropy in the merit of a count of communities, or two would nearly always win.
inline constexpr double kEntropyOffset = 0.5;
/// A fixed group is at home in a community if its nodes are at least this share as frequent there as in its
/// main one. Fewer have only been misplaced.
inline constexpr double kLeastClaim = 0.25;
/// An earlier answer stays if it has lost no more than this share of the evidence.
inline constexpr double kNearTie = 0.05;

// Time.

/// Such a share of a community moves together rather than each node by chance.
inline constexpr double kLeastFlowShare = 0.25;

// The levels.

/// The finest resolution is the graph's volume over this, which leaves groups of about five nodes: the size
/// of protein complexes.
inline constexpr double kFinestScale = 400;
/// Resolutions reach from this to at least its inverse, however small the graph is.
inline constexpr double kLeastResolution = 0.01;
/// So little entropy, in nats, means one group that holds nearly all nodes.
inline constexpr double kNoEntropy = 0.1;
/// A finer partition must keep this share of the inside links of the one before. True groups shed their links
/// bit by bit, while a community without any shatters at once.
inline constexpr double kLeastKept = 0.5;
/// However little the links tell, one between two communities counts so much, or they could never merge.
inline constexpr double kLeastLinksShare = 0.1;
/// The level whose groups link to each other at kSimplerResolution of chance is the default if it has
/// kClearMerit times the searched partition's merit, modularity × (evidence / entropy)^kEvidenceExponent. The
/// evidence of planted communities grows as fast as their entropy. These were fitted to real networks.
inline constexpr double kSimplerResolution = 0.5;
inline constexpr double kClearMerit = 1.055;
inline constexpr double kEvidenceExponent = 0.25;

// The joint model.

/// The model fits if the closure that it leaves is at most this share of the partition's, plus the least.
/// Generated graphs leave less, and nearly all real ones more.
inline constexpr double kClosureLeft = 0.02;
inline constexpr double kLeastClosure = 0.015;
/// Until then, each round of the fit must bring the closure beyond that down to this share. Missing
/// communities lower it at once, while on real networks it only creeps down. A stricter share would save
/// time, but give up on graphs in which every node overlaps.
inline constexpr double kHeadway = 0.7;
/// So many links of a large graph are enough to judge the fit.
inline constexpr std::size_t kJudgedLinks = 10000;
/// A sample of a large community keeps at least this mean degree, so that its own parts can still be told
/// apart.
inline constexpr double kJudgedDegree = 10;
/// A part's distortion grows by this times the links that it has lost for each one kept, times the share of
/// its links that lie between communities. It was fitted to planted covers.
inline constexpr double kDistortion = 3;
/// A network lacks triangles if it has a smaller share of those that the model predicts.
inline constexpr double kLeastTriangles = 0.01;
/// The weight that the prior of the sets gives to overlaps at first. Without it, the partition would confirm
/// itself.
inline constexpr double kExploration = 0.4;
/// A node with so many communities has few enough links to each to look like an outlier.
inline constexpr float kOutlierLikeSet = 3;
/// What the prior on pairs would save on each overlapping member of a community that splits. With more, true
/// communities are split too where most nodes overlap.
inline constexpr double kNatsSavedByPairs = 0.2;

// The pair model.

/// The share by which a member of two communities divides its links is known as well as so many links tell.
inline constexpr double kLooseConcentration = 8;
/// The prior odds of a double membership, for a node that has a member's links in both communities. They fall
/// with this power of the shortfall. These were fitted to real networks in which pairs of nodes were fused.
inline constexpr float kDoubleRate = 0.04F;
inline constexpr float kFullnessExponent = 6;
/// Real links are far from independent, so the odds of a double membership are reported to this power.
inline constexpr float kPairTempering = 0.33F;

// Doubts about the answer.

/// Planted communities that can still be found have a modularity of 0.1 or more.
inline constexpr double kLowModularity = 0.05;
/// The mean adjusted Rand index between the best search and the others.
inline constexpr double kLeastAgreement = 0.5;

}  // namespace mdmc::solvers::tuning
