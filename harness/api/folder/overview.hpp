// The part of result.json from which a detection's still figures are drawn.
#pragma once

#include "harness/system/json.hpp"
#include "mdmc/result.hpp"

namespace harness {

inline mdmc::CommunityId main_of(const mdmc::Result& result, mdmc::NodeId node) {
  return result.memberships[node].empty() ? mdmc::kNoCommunity : result.memberships[node].front().community;
}

/// It is bounded in size whatever the graph's.
Json overview(const mdmc::Graph& graph, const mdmc::Result& result, const Json& settings);

}  // namespace harness
