#include <gtest/gtest.h>

#include "harness/results/comparison.hpp"
#include "harness/results/csv.hpp"
#include "harness/results/statistics.hpp"

namespace harness {
namespace {

TEST(Statistics, StudentQuantilesMatchTheTables) {
  EXPECT_NEAR(student_quantile(9), 2.262, 1e-3);
  EXPECT_NEAR(student_quantile(30), 2.042, 1e-3);
}

TEST(Comparison, PairsScoresByGraphAndSharesTiedRanks) {
  const Experiment experiment{.networks = {{.instances = 3}}, .methods = {{.label = "a"}, {.label = "b"}}};
  Comparison comparison(experiment);
  const std::vector<std::vector<double>> scores{{0.1, 0.5, 0.7}, {0.2, 0.5, 0.9}};
  for (std::uint32_t method = 0; method < 2; ++method) {
    for (std::uint32_t graph = 0; graph < 3; ++graph)
      comparison.add({.instance = graph, .method = method}, scores[method][graph]);
  }
  const Json result = comparison.result("f1");
  EXPECT_EQ(result["ranks"][0]["method"], "b");
  EXPECT_NEAR(result["ranks"][0]["rank"]["mean"].get<double>(), 3.5 / 3, 1e-12);
  EXPECT_NEAR(result["pairs"][0]["low"].get<double>(), 0.1 - 4.303 * 0.1 / 1.73205, 1e-5);
}

TEST(Csv, CellsNeverBecomeFormulas) {
  EXPECT_EQ(csv_cell("=1+1"), "\"'=1+1\"");
  EXPECT_EQ(csv_cell(" @x"), "\"' @x\"");
  EXPECT_EQ(csv_cell("a;=1"), "\"a;=1\"");
  EXPECT_EQ(csv_cell("-0.5"), "-0.5");
}

}  // namespace
}  // namespace harness
