#include "harness/api/generators.hpp"

#include <cmath>
#include <span>

#include "generators/abcd.hpp"
#include "generators/nested.hpp"
#include "generators/planted.hpp"

namespace mdmc::generators {
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(LfrSettings, nodes, avg_degree, max_degree, degree_exponent, size_exponent,
                                   min_size, max_size, memberships, overlap_fraction, mu)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(PlantedSettings, nodes, communities, avg_degree, mu, overlap_fraction,
                                   memberships, size_spread, density_spread, degree_spread)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(NestedSettings, nodes, groups, children, avg_degree, mu, mu_group,
                                   overlap_fraction, triangles, size_spread)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(AbcdSettings, nodes, xi, eta, outliers, min_degree, max_degree,
                                   degree_exponent, min_size, max_size, size_exponent, dimensions)
}  // namespace mdmc::generators

namespace harness {
namespace {

using mdmc::generators::AbcdSettings;
using mdmc::generators::LfrSettings;
using mdmc::generators::NestedSettings;
using mdmc::generators::PlantedSettings;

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
            const auto lfr = over_defaults<LfrSettings>(settings);
            check(lfr);
            const double typical_size = std::sqrt(static_cast<double>(lfr.min_size) * lfr.max_size);
            return SizeEstimate{
                lfr.nodes, links_of(lfr.nodes, lfr.avg_degree),
                static_cast<std::size_t>(static_cast<double>(lfr.membership_count()) / typical_size)};
          },
          [](const Json& settings, std::uint64_t seed) {
            return generate_lfr(over_defaults<LfrSettings>(settings), seed);
          },
          10};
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
        const auto planted = over_defaults<PlantedSettings>(settings);
        check(planted);
        return SizeEstimate{planted.nodes, links_of(planted.nodes, planted.avg_degree), planted.communities};
      },
      [](const Json& settings, std::uint64_t seed) {
        return generate_planted(over_defaults<PlantedSettings>(settings), seed);
      },
      9};
}

Generator nested_generator() {
  return {"nested",
          "Communities within groups, with overlaps and many triangles",
          with_defaults(NestedSettings(),
                        {
                            {"nodes", "N", 2, kMany},
                            {"groups", "The number of groups", 1, kMany},
                            {"children", "The communities in each group", 1, kMany},
                            {"avg_degree", "The mean degree, before repeated links are dropped", 0, kMany},
                            {"mu", "The share of links that fall between any two nodes", 0, 1},
                            {"mu_group", "The share that fall between any two nodes of a group", 0, 1},
                            {"overlap_fraction", "The share of nodes in two communities", 0, 1},
                            {"triangles", "The share of links that join two neighbours of a node", 0, 1},
                            {"size_spread", "The largest community over the smallest, at most", 1, 1e6},
                        }),
          1,
          [](const Json& settings) {
            const auto nested = over_defaults<NestedSettings>(settings);
            check(nested);
            return SizeEstimate{nested.nodes, links_of(nested.nodes, nested.avg_degree),
                                nested.groups * nested.children};
          },
          [](const Json& settings, std::uint64_t seed) {
            return generate_nested(over_defaults<NestedSettings>(settings), seed);
          },
          9};
}

Generator abcd_generator() {
  return {"abcd",
          "The ABCD benchmark, with outliers and with overlaps between neighbouring communities",
          with_defaults(AbcdSettings(),
                        {
                            {"nodes", "N", 2, kMany},
                            {"xi", "The share of a member's links that fall between any two nodes", 0, 1},
                            {"eta", "The mean number of a member's communities", 1, 100},
                            {"outliers", "So many of the nodes are in no community", 0, kMany},
                            {"min_degree", "The smallest degree", 1, 1e7},
                            {"max_degree", "The largest degree", 1, 1e7},
                            {"degree_exponent", "Minus the exponent of the degrees' power law", 0, 10},
                            {"min_size", "The smallest community", 2, 1e8},
                            {"max_size", "The largest community", 2, 1e8},
                            {"size_exponent", "Minus the exponent of the community sizes' power law", 0, 10},
                            {"dimensions", "Of the ball in which the nodes lie", 1, 10},
                        }),
          1,
          [](const Json& settings) {
            const auto abcd = over_defaults<AbcdSettings>(settings);
            check(abcd);
            const double typical_size = std::sqrt(static_cast<double>(abcd.min_size) * abcd.max_size);
            return SizeEstimate{
                abcd.nodes,
                links_of(abcd.nodes, std::sqrt(static_cast<double>(abcd.min_degree) * abcd.max_degree)),
                static_cast<std::size_t>(abcd.nodes * abcd.eta / typical_size)};
          },
          [](const Json& settings, std::uint64_t seed) {
            return generate_abcd(over_defaults<AbcdSettings>(settings), seed);
          },
          11};
}

}  // namespace

std::string Generator::identity(Json settings) const {
  for (const Parameter& added : std::span(parameters).subspan(first_parameters)) {
    if (settings.at(added.key) == added.fallback) settings.erase(added.key);
  }
  return name + json_text(settings);
}

Json Generator::settings_from(const std::map<std::string, Setting>& given) const {
  Json settings;
  for (const Parameter& parameter : parameters) {
    const auto found = given.find(parameter.key);
    settings[parameter.key] = found == given.end() ? parameter.fallback : parameter.read(found->second);
  }
  return settings;
}

const std::vector<Generator>& generator_table() {
  static const std::vector<Generator> table{lfr_generator(), planted_generator(), nested_generator(),
                                            abcd_generator()};
  return table;
}

const Generator* find_generator(const std::string& name) {
  for (const Generator& generator : generator_table()) {
    if (generator.name == name) return &generator;
  }
  return nullptr;
}

LfrSettings lfr_settings(const Json& settings) { return over_defaults<LfrSettings>(settings); }

}  // namespace harness
