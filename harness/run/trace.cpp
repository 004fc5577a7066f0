#include "harness/run/trace.hpp"

#include "mdmc/metrics.hpp"

namespace harness {
namespace {

// Null for a component that is nobody's main one at the end.
Json component_names(const mdmc::Step& last, const Dataset& dataset) {
  mdmc::Cover members(last.alpha.size());
  for (mdmc::NodeId node = 0; node < last.main_component.size(); ++node) {
    if (last.main_component[node] != mdmc::kNoCommunity) members[last.main_component[node]].push_back(node);
  }
  const std::vector<mdmc::Match> matches =
      mdmc::match_communities(members, dataset.truth ? dataset.truth->cover : mdmc::Cover());
  Json names = Json::array();
  for (std::size_t k = 0; k < members.size(); ++k) {
    Json& name = names.emplace_back();
    if (members[k].empty()) continue;
    if (!dataset.truth) {
      name = std::to_string(k + 1);
    } else if (const auto match = matches[k].community) {
      name = dataset.truth->names[*match];
    } else {
      name = "undefined";
    }
  }
  return names;
}

}  // namespace

Json trace_of(const mdmc::Result& result, const Dataset& dataset, const Json& snapshot_steps) {
  Json trace{{"snapshot_steps", snapshot_steps}, {"steps", Json::array()}, {"snapshots", Json::array()}};
  if (result.trace.empty()) return trace;
  for (const mdmc::Step& step : result.trace) {
    trace["steps"].push_back({{"alpha", step.alpha},
                              {"eta", step.eta},
                              {"log_likelihood", step.log_likelihood},
                              {"log_likelihood_std", step.log_likelihood_std}});
  }
  trace["names"] = component_names(result.trace.back(), dataset);
  if (snapshot_steps.empty()) return trace;

  for (const Json& step : snapshot_steps) {
    Json& main = trace["snapshots"].emplace_back(Json::array());
    for (const mdmc::CommunityId k : result.trace.at(step.get<std::size_t>() - 1).main_component)
      main.push_back(k == mdmc::kNoCommunity ? Json() : Json(k));
  }
  for (const mdmc::Link& link : dataset.graph().links()) trace["links"].push_back({link.source, link.target});
  for (std::size_t community = 0; dataset.truth && community < dataset.truth->cover.size(); ++community) {
    trace["truth"][dataset.truth->names[community]] = dataset.truth->cover[community];
  }
  return trace;
}

}  // namespace harness
