// The table of generated networks. It feeds the config reader, the flags and their help.
#pragma once

#include <map>
#include <string>
#include <vector>

#include "generators/lfr.hpp"
#include "harness/api/parameters.hpp"

namespace harness {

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
  /// How many of the `parameters` it had when it was released. Never change it, and add new ones at the end.
  std::size_t first_parameters = 0;

  /// The text that seeds and keys derive from. An added parameter is in it only if it is not at its default,
  /// so adding one changes no graph.
  std::string identity(Json settings) const;
  /// Every parameter, from the `given` ones and the defaults.
  Json settings_from(const std::map<std::string, Setting>& given) const;
};

const std::vector<Generator>& generator_table();
const Generator* find_generator(const std::string& name);
mdmc::generators::LfrSettings lfr_settings(const Json& settings);

}  // namespace harness
