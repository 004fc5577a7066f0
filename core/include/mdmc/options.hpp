// The solvers and their options.
#pragma once

#include <cstddef>
#include <cstdint>

namespace mdmc {

enum class Solver {
  kAuto,  ///< needs no K
  kEm,    ///< MDMC by expectation maximisation
  kVb,    ///< MDMC by variational Bayes
  kGs,    ///< MDMC by Gibbs sampling
  kCgs,   ///< MDMC by collapsed Gibbs sampling
  kBkn,   ///< Ball, Karrer and Newman's link model
  kCvb,   ///< MDMC by collapsed variational Bayes, which is not in the paper
};

/// The counts that α is fitted to after each Markov step.
enum class AlphaUpdate { kAssigned, kExpected, kFixed, kTruncated };

/// For `Options::level`, however many levels there are.
inline constexpr std::size_t kCoarsestLevel = 1;
inline constexpr std::size_t kFinestLevel = ~std::size_t{0};

/// Which memberships `auto` reports, beyond each node's main one.
enum class Overlap {
  kNone,  ///< none, and no node is left out as an outlier
  kFew,   ///< those with a probability over 0.9
  kAuto,  ///< over one half
  kMany,  ///< over 0.1
};

/// How `em` and `cgs` hold p(n|k).
enum class Tables {
  kAuto,    ///< dense, unless K lies between 65 and N, and N × K is over four million
  kDense,   ///< every node in every community
  kSparse,  ///< each node's likeliest communities, from the partition that `auto` finds
};

/// A solver ignores the options of other solvers. The defaults are the paper's LFR settings.
struct Options {
  Solver solver = Solver::kAuto;
  std::size_t communities = 0;  ///< K; 0 lets `auto` choose, and is an error for the others
  std::uint64_t seed = 1;

  // MDMC and BKN.
  std::size_t steps = 50;      ///< Markov steps
  std::size_t samples = 100;   ///< sweeps kept in each step (gs, cgs)
  std::size_t burn_in = 100;   ///< sweeps discarded before them
  std::size_t iterations = 0;  ///< the most in each step; 0 is 100 for vb and cvb, and 1000 for em and bkn
  double tolerance = 1e-6;     ///< stop iterating once a smaller share of the link ends moves
  double alpha = 0.1;          ///< α/D at the start
  double eta = 1;              ///< η at the start
  double prior_offset = 0;     ///< added to each α(n|k); the paper prints 1
  AlphaUpdate alpha_update = AlphaUpdate::kAssigned;
  double alpha_max = 0;         ///< cap on α/D; 0 is none
  double threshold = 0.25;      ///< a node also joins each community with p(k|n) above this
  bool sample_mixture = false;  ///< gs: draw each link's mixture π, as printed
  bool trace = false;           ///< fill `Result::trace` (not bkn)
  bool refine = false;          ///< finish with the node stage of `auto`

  // auto.
  std::size_t restarts = 0;  ///< independent searches; 0 adds a second where the first is weak
  bool merge_split = true;   ///< merge and split communities
  bool node_stage = true;    ///< infer each node's set of communities; without it, nothing overlaps
  bool regularity = true;    ///< let that stage use that all nodes keep the same share of links inside
  bool levels = true;        ///< also find coarser and finer levels, and choose among them
  /// The level to return, from 1 for the coarsest, or the finest if there are fewer; 0 lets `auto` choose.
  std::size_t level = 0;
  Overlap overlap = Overlap::kAuto;
  /// As in modularity: a larger one gives more communities. 0 lets `auto` choose among its levels.
  double resolution = 0;
  std::size_t min_size = 0;  ///< of a community; 0 is no limit
  std::size_t max_size = 0;

  /// Any solver: how often to repeat the detection on a resample of the links.
  std::size_t stability = 0;

  Tables tables = Tables::kAuto;
  /// Fill `Result::component_given_node`, which takes N × K numbers even after sparse tables.
  bool full_posterior = true;
  /// Fill `Result::link_community`, and give the levels that are not returned their overlaps, evidence,
  /// parents and traits. Without, those serve only to count their communities, and above 100,000 links are
  /// left out. The cover is the same either way.
  bool details = true;

  /// MDMC: start from the partition that `auto` finds when it is told K, as sparse tables always do.
  bool auto_start = false;

  // Readings of the paper that give its football table, with `AlphaUpdate::kTruncated`.
  bool both_ways = false;     ///< count each link twice, once in each direction; D stays the number of links
  double alpha_offset = 0;    ///< added to each α(n|k) only where α is fitted
  bool plain_newton = false;  ///< fit α without the safeguard, and skip a step that leaves it not positive
};

}  // namespace mdmc
