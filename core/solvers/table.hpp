// The table of solvers. A new solver is one file and one row.
#pragma once

#include <span>
#include <string_view>

#include "core/support/named_values.hpp"
#include "mdmc/detect.hpp"

namespace mdmc::solvers {

/// Gets a graph with links, and checked options in which `iterations` is resolved.
using Solve = Result(const Data&, const Options&, const Hooks&);

struct SolverRow {
  std::string_view name;
  Solve* solve;
  /// Raise it whenever the same input gives other numbers: stored trials are then computed again.
  int behaviour = 1;
  bool needs_count = false;  ///< whether it must be told K
  std::size_t default_iterations = 0;
  /// Single-precision tables of N × K and of D × K at the peak.
  double node_tables = 0;
  double link_tables = 0;
  /// Rough nanoseconds for one link in one sweep, for each 16 communities; orders and balances trials.
  double sweep_cost = 1;
  Solver solver = value_from_name<Solver>(name);
  Solve* solve_sparse = nullptr;  ///< if it can do without dense tables
};

std::span<const SolverRow> solver_table();
const SolverRow& solver_row(Solver solver);

/// Whether a graph of so many nodes is solved on sparse tables. It does not ask the machine, so that all give
/// the same result.
bool uses_sparse_tables(std::size_t nodes, const Options& options);

/// Throws InputError for an option out of range.
void check_options(const Options& options);

/// A rough guess at the seconds that `detect` takes on one core.
double seconds_needed(std::size_t nodes, std::size_t links, const Options& options);

}  // namespace mdmc::solvers
