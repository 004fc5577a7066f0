#include "harness/config/parameters.hpp"

#include <algorithm>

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
                                   restarts, start, merge_split, node_stage, rival_start, regularity, levels,
                                   level)

}  // namespace mdmc

namespace harness {
namespace {

const mdmc::solvers::SolverRow& solver_named(const std::string& name) {
  const auto table = mdmc::solvers::solver_table();
  return *std::find_if(table.begin(), table.end() - 1, [&](const auto& row) { return row.name == name; });
}

}  // namespace

Parameters with_defaults(const Json& defaults, Parameters parameters) {
  for (Parameter& parameter : parameters) parameter.fallback = defaults.at(parameter.key);
  return parameters;
}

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
          {"rival_start", "Also try the node stage from regrouped communities", 0, 0, {"auto"}},
          {"regularity",
           "Use that all nodes keep the same share of links inside, if they do",
           0,
           0,
           {"auto"}},
          {"levels", "Also find coarser and finer levels, and choose among them", 0, 0, {"auto"}},
          {"level",
           "The level to return, from 1 for the coarsest; 0 lets auto choose",
           0,
           mdmc::kMostLevels,
           {"auto"}},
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

std::vector<std::string> format_names() {
  std::vector<std::string> names;
  for (const auto& row : mdmc::io::format_table()) names.emplace_back(row.name);
  return names;
}

std::vector<std::string> layout_names() { return {"communities", "nodes"}; }

mdmc::GraphReadOptions graph_read_options(const Json& settings) {
  mdmc::GraphReadOptions options{.columns = settings.value("columns", std::vector<std::string>()),
                                 .weight = settings.value("weight", ""),
                                 .member = settings.value("member", "")};
  for (const auto& row : mdmc::io::format_table()) {
    if (row.name == settings.value("format", "")) options.format = row.format;
  }
  if (settings.contains("header")) options.header = settings["header"].get<bool>();
  return options;
}

mdmc::CoverReadOptions cover_read_options(const Json& settings) {
  mdmc::CoverReadOptions options{.attribute = settings.value("attribute", ""),
                                 .member = settings.value("member", "")};
  if (settings.contains("layout"))
    options.layout =
        settings["layout"] == "nodes" ? mdmc::CoverLayout::kNodes : mdmc::CoverLayout::kCommunities;
  if (settings.contains("header")) options.header = settings["header"].get<bool>();
  return options;
}

}  // namespace harness
