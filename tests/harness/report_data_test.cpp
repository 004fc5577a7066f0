#include "harness/api/folder/report_data.hpp"

#include <gtest/gtest.h>

#include "harness/api/folder/traits.hpp"
#include "harness/system/json.hpp"
#include "mdmc/detect.hpp"
#include "tests/core/graphs.hpp"

namespace harness {
namespace {

TEST(Profiles, FindTheCentreTheTieAndTheBridgeOfTwoTriangles) {
  const mdmc::Graph graph(6, {{0, 1, 1}, {0, 2, 4}, {1, 2, 5}, {2, 3, 2}, {3, 4, 1}, {3, 5, 2}, {4, 5, 1}});
  const mdmc::Result result{.levels = {{{{0, 1, 2}, {3, 4, 5}}}}};
  const LevelProfile profile = profile_levels(graph, result).front();
  EXPECT_EQ(profile.communities[0].central, (std::vector<mdmc::NodeId>{2, 1, 0}));
  ASSERT_EQ(profile.communities[1].ties.size(), 1);
  EXPECT_EQ(profile.communities[1].ties[0].weight, 2);
  ASSERT_EQ(profile.bridges.size(), 2);
  EXPECT_EQ(profile.bridges[0].node, 2);
  EXPECT_EQ(profile.bridges[0].first.weight, 9);
  EXPECT_EQ(profile.bridges[0].second.community, 1);
}

TEST(Traits, TellClassesFromQuantitiesAndFromNames) {
  const std::vector<std::string> classes{"a", std::string("a") + mdmc::kListSeparator + "b", "", "a"};
  const std::vector<std::string> ages{"1.5", "9", "2.5", ""};
  const std::vector<std::string> names{"a", "b", "c", "d"};
  EXPECT_EQ(Trait(classes).describe({0, 1, 2, 3}), "a (75%), b (25%)");
  EXPECT_EQ(Trait(ages).describe({0, 1, 2, 3}), "median 2.5");
  EXPECT_TRUE(Trait(ages).informative());
  EXPECT_FALSE(Trait(names).informative());
}

TEST(ReportData, KeepsToItsBudgetAndStillDescribesWholeCommunities) {
  const mdmc::Graph graph =
      mdmc::graph_of(90, [](mdmc::NodeId a, mdmc::NodeId b) { return a / 30 == b / 30; });
  const mdmc::Result result = mdmc::detect(graph, {.levels = false});
  const Json data = Json::parse(report_data(graph, result, {}, profile_levels(graph, result), {400, 50}));
  EXPECT_NEAR(data["labels"].size(), 35, 2);
  EXPECT_EQ(data["links"]["kept"], 50);
  EXPECT_EQ(data["levels"][0]["listed"][2]["size"], 30);
}

}  // namespace
}  // namespace harness
