#include "harness/config/parameters.hpp"

#include <algorithm>
#include <cmath>

#include "core/io/formats.hpp"
#include "core/solvers/table.hpp"

namespace mdmc {

NLOHMANN_JSON_SERIALIZE_ENUM(AlphaUpdate, {{AlphaUpdate::kAssigned, "assigned"},
                                           {AlphaUpdate::kExpected, "expected"},
                                           {AlphaUpdate::kFixed, "fixed"}})
NLOHMANN_JSON_SERIALIZE_ENUM(Start, {{Start::kSingletons, "singletons"},
                                     {Start::kMdmc, "mdmc"},
                                     {Start::kRandom, "random"}})
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(Options, steps, samples, burn_in, iterations, tolerance, alpha, eta,
                                   prior_offset, alpha_update, alpha_max, threshold, sample_mixture, refine,
                                   restarts, start, merge_split, node_stage, rival_start)

namespace generators {
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(LfrSettings, nodes, avg_degree, max_degree, degree_exponent, size_exponent,
                                   min_size, max_size, memberships, overlap_fraction, mu)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(PlantedSettings, nodes, communities, avg_degree, mu, overlap_fraction,
                                   memberships, size_spread, density_spread, degree_spread)
}  // namespace generators
}  // namespace mdmc

namespace harness {
namespace {

using mdmc::generators::LfrSettings;
using mdmc::generators::PlantedSettings;

constexpr double kMany = 1e9;

Parameters with_defaults(const Json& defaults, Parameters parameters) {
  for (Parameter& parameter : parameters) parameter.fallback = defaults.at(parameter.key);
  return parameters;
}

const mdmc::solvers::SolverRow& solver_named(const std::string& name) {
  const auto table = mdmc::solvers::solver_table();
  return *std::find_if(table.begin(), table.end() - 1, [&](const auto& row) { return row.name == name; });
}

std::size_t links_of(std::uint32_t nodes, double avg_degree) {
  return static_cast<std::size_t>(nodes * avg_degree / 2);
}

Generator lfr_generator() {
  return {"lfr",
          "The LFR benchmark with overlapping nodes",
          with_defaults(LfrSettings(),
                        {
                            {"nodes", "N", 2, kMany},
                            {"avg_degree", "The mean degree", 1, kMany},
                            {"max_degree", "The largest degree", 1, 1e7},
                            {"degree_exponent", "Minus the exponent of the degrees' power law", 0, 10},
                            {"size_exponent", "Minus the exponent of the community sizes' power law", 0, 10},
                            {"min_size", "The smallest community", 2, 1e8},
                            {"max_size", "The largest community", 2, 1e8},
                            {"memberships", "The communities of each overlapping node (o_m)", 1, 1e6},
                            {"overlap_fraction", "The share of nodes that overlap (o_n/N)", 0, 1},
                            {"mu", "The share of each node's links that leave its communities", 0, 1},
                        }),
          1,
          [](const Json& settings) {
            const LfrSettings lfr = settings;
            check(lfr);
            const double typical_size = std::sqrt(static_cast<double>(lfr.min_size) * lfr.max_size);
            return SizeEstimate{lfr.nodes, links_of(lfr.nodes, lfr.avg_degree),
                                static_cast<std::size_t>(static_cast<double>(lfr.seats()) / typical_size)};
          },
          [](const Json& settings, std::uint64_t seed) {
            return generate_lfr(settings.get<LfrSettings>(), seed);
          }};
}

Generator planted_generator() {
  return {
      "planted",
      "An overlapping block model with unequal densities",
      with_defaults(PlantedSettings(),
                    {
                        {"nodes", "N", 2, kMany},
                        {"communities", "K; 0 gives a random graph", 0, kMany},
                        {"avg_degree", "The mean degree, before repeated links are dropped", 0, kMany},
                        {"mu", "The share of links that fall between any two nodes", 0, 1},
                        {"overlap_fraction", "The share of nodes that overlap", 0, 1},
                        {"memberships", "An overlapping node has from 2 to this many communities", 1, 1e6},
                        {"size_spread", "The largest community over the smallest, at most", 1, 1e6},
                        {"density_spread", "The same ratio for the communities' internal degrees", 1, 1e6},
                        {"degree_spread", "The same ratio for the nodes' propensity to link", 1, 1e6},
                    }),
      1,
      [](const Json& settings) {
        const PlantedSettings planted = settings;
        check(planted);
        return SizeEstimate{planted.nodes, links_of(planted.nodes, planted.avg_degree), planted.communities};
      },
      [](const Json& settings, std::uint64_t seed) {
        return generate_planted(settings.get<PlantedSettings>(), seed);
      }};
}

}  // namespace

Json Parameter::read(const Setting& setting) const {
  if (fallback.is_boolean()) return setting.flag();
  if (fallback.is_string()) return setting.choice(choices);
  if (fallback.is_number_float()) return setting.number(least, most);
  return setting.count(static_cast<std::size_t>(least), static_cast<std::size_t>(most));
}

bool Parameter::applies_to(const std::string& solver) const {
  return std::find(solvers.begin(), solvers.end(), solver) != solvers.end();
}

const Parameters& solver_parameters() {
  static const std::vector<std::string> mdmc{"em", "vb", "gs", "cgs"};
  static const std::vector<std::string> link_based{"em", "vb", "gs", "cgs", "bkn"};
  static const Parameters parameters = with_defaults(
      mdmc::Options(),
      {
          {"steps", "Markov steps", 1, kMany, mdmc},
          {"samples", "Sweeps kept in each step", 1, kMany, {"gs", "cgs"}},
          {"burn_in", "Sweeps discarded before them", 0, kMany, {"gs", "cgs"}},
          {"iterations",
           "The most iterations in each step; 100 for vb, otherwise 1000",
           1,
           kMany,
           {"em", "vb", "bkn"}},
          {"tolerance",
           "Stop iterating once a smaller share of the link ends moves",
           0,
           1,
           {"em", "vb", "bkn"}},
          {"alpha", "α/D at the start", 1 / kMany, kMany, mdmc},
          {"eta", "η at the start", 1 / kMany, kMany, mdmc},
          {"prior_offset", "Added to each α(n|k); the paper prints 1", 0, kMany, mdmc},
          {"alpha_update", "The counts that α is fitted to", 0, 0, mdmc, {"assigned", "expected", "fixed"}},
          {"alpha_max", "A cap on α/D; 0 is none", 0, kMany, mdmc},
          {"threshold", "A node also joins each community with p(k|n) above this", 0, 1, link_based},
          {"sample_mixture", "Draw each link's mixture π, as the paper prints it", 0, 0, {"gs"}},
          {"refine", "Finish with the node stage of auto", 0, 0, link_based},
          {"restarts", "Independent searches; 0 chooses by the graph's size", 0, 1e4, {"auto"}},
          {"start", "Where the search begins", 0, 0, {"auto"}, {"singletons", "mdmc", "random"}},
          {"merge_split", "Merge and split communities", 0, 0, {"auto"}},
          {"node_stage", "Infer each node's set of communities; without it nothing overlaps", 0, 0, {"auto"}},
          {"rival_start", "Also try the node stage from an MDMC start", 0, 0, {"auto"}},
      });
  return parameters;
}

std::vector<std::string> solver_names() {
  std::vector<std::string> names;
  for (const auto& row : mdmc::solvers::solver_table()) names.emplace_back(row.name);
  return names;
}

std::vector<std::string> keys_of(const Parameters& parameters) {
  std::vector<std::string> keys;
  for (const Parameter& parameter : parameters) keys.push_back(parameter.key);
  return keys;
}

Json solver_defaults(const std::string& solver) {
  Json defaults = Json::object();
  for (const Parameter& parameter : solver_parameters()) {
    if (parameter.applies_to(solver)) defaults[parameter.key] = parameter.fallback;
  }
  if (defaults.contains("iterations")) defaults["iterations"] = solver_named(solver).default_iterations;
  return defaults;
}

mdmc::Options solver_options(const Json& method) {
  Json all = mdmc::Options();
  all.update(method);
  mdmc::Options options = all;
  options.solver = solver_named(method.at("solver")).solver;
  return options;
}

const std::vector<Generator>& generator_table() {
  static const std::vector<Generator> table{lfr_generator(), planted_generator()};
  return table;
}

const Generator* find_generator(const std::string& name) {
  for (const Generator& generator : generator_table()) {
    if (generator.name == name) return &generator;
  }
  return nullptr;
}

LfrSettings lfr_settings(const Json& settings) { return settings; }

std::vector<std::string> format_names() {
  std::vector<std::string> names;
  for (const auto& row : mdmc::io::format_table()) names.emplace_back(row.name);
  return names;
}

std::vector<std::string> layout_names() { return {"communities", "nodes"}; }

mdmc::GraphReadOptions graph_read_options(const Json& settings) {
  mdmc::GraphReadOptions options{.columns = settings.value("columns", std::vector<std::string>()),
                                 .weight = settings.value("weight", "")};
  for (const auto& row : mdmc::io::format_table()) {
    if (row.name == settings.value("format", "")) options.format = row.format;
  }
  if (settings.contains("header")) options.header = settings["header"].get<bool>();
  return options;
}

mdmc::CoverReadOptions cover_read_options(const Json& settings) {
  mdmc::CoverReadOptions options{.attribute = settings.value("attribute", "")};
  if (settings.contains("layout"))
    options.layout =
        settings["layout"] == "nodes" ? mdmc::CoverLayout::kNodes : mdmc::CoverLayout::kCommunities;
  if (settings.contains("header")) options.header = settings["header"].get<bool>();
  return options;
}

}  // namespace harness
