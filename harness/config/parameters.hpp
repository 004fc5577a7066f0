// The tables of solver and generator parameters. They feed the config reader, the flags and their help.
#pragma once

#include <string>
#include <vector>

#include "generators/lfr.hpp"
#include "generators/planted.hpp"
#include "harness/config/setting.hpp"
#include "harness/system/json.hpp"
#include "mdmc/detect.hpp"
#include "mdmc/io.hpp"

namespace harness {

struct Parameter {
  std::string key;
  std::string help;
  double least = 0;
  double most = 0;
  std::vector<std::string> solvers;  ///< those that use it; empty for a generator's parameter
  std::vector<std::string> choices;
  /// The default. Its type (flag, whole number, number or word) is the parameter's.
  Json fallback;

  Json read(const Setting& setting) const;
  bool applies_to(const std::string& solver) const;
};

using Parameters = std::vector<Parameter>;

const Parameters& solver_parameters();
std::vector<std::string> solver_names();
std::vector<std::string> keys_of(const Parameters& parameters);

/// The defaults of the parameters that this solver uses.
Json solver_defaults(const std::string& solver);
/// Options from a method's resolved parameters; K and the seed are left to the caller.
mdmc::Options solver_options(const Json& method);

struct SizeEstimate {
  std::size_t nodes = 0;
  std::size_t links = 0;
  std::size_t communities = 0;
};

/// A kind of generated network. A new one is one file in generators/ and one row here.
struct Generator {
  std::string name;
  std::string help;
  Parameters parameters;
  /// Raise it whenever a seed gives another graph.
  int behaviour = 0;
  /// Throws InputError for impossible settings.
  SizeEstimate (*check)(const Json& settings);
  mdmc::generators::Benchmark (*generate)(const Json& settings, std::uint64_t seed);
};

const std::vector<Generator>& generator_table();
const Generator* find_generator(const std::string& name);
mdmc::generators::LfrSettings lfr_settings(const Json& settings);

std::vector<std::string> format_names();
std::vector<std::string> layout_names();
/// Reader options from a map that may hold `format`, `header`, `columns` and `weight`.
mdmc::GraphReadOptions graph_read_options(const Json& settings);
/// The same for `attribute`, `layout` and `header`.
mdmc::CoverReadOptions cover_read_options(const Json& settings);

}  // namespace harness
