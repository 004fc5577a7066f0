#include "harness/api/folder/levels.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "harness/system/csv.hpp"
#include "mdmc/mdmc.hpp"

namespace harness {
namespace {

void write_communities(std::ostream& out, const mdmc::Graph& graph, const mdmc::Result& result,
                       const std::vector<LevelProfile>& profiles) {
  write_csv_row(out, {"level", "community", "size", "parent", "conductance", "central_members", "returned",
                      "attributes"});
  for (std::size_t number = 1; number <= result.levels.size(); ++number) {
    const mdmc::Level& level = result.levels[number - 1];
    for (std::size_t at = 0; at < level.cover.size(); ++at) {
      const CommunityProfile& own = profiles[number - 1].communities[at];
      std::string central;
      for (const mdmc::NodeId node : own.central)
        central += (central.empty() ? "" : " | ") + graph.label(node);
      write_csv_row(out,
                    {std::to_string(number), std::to_string(at + 1), std::to_string(level.cover[at].size()),
                     level.parent[at] == mdmc::kNoCommunity ? "" : std::to_string(level.parent[at] + 1),
                     own.conductance ? fmt::format("{:.4f}", *own.conductance) : "", central,
                     number == result.level ? "yes" : "no",
                     level.telling.empty() ? "" : fmt::to_string(fmt::join(level.telling[at], " | "))});
    }
  }
}

}  // namespace

Json describe_levels(const mdmc::Result& result) {
  Json levels = Json::array();
  for (const mdmc::Level& level : result.levels) {
    levels.push_back({{"level", levels.size() + 1},
                      {"communities", level.cover.size()},
                      {"evidence", level.evidence ? Json(*level.evidence) : Json()}});
  }
  return levels;
}

void write_levels(const fs::path& folder, const mdmc::Graph& graph, const mdmc::Result& result,
                  const std::vector<LevelProfile>& profiles) {
  for (std::size_t number = 1; number <= mdmc::kMostLevels; ++number) {
    const fs::path path = folder / "levels" / fmt::format("{}.cover", number);
    if (number > result.levels.size()) {
      fs::remove(path);
      continue;
    }
    replace_file(path, [&](std::ostream& out) {
      mdmc::write_cover(out, mdmc::with_labels(result.levels[number - 1].cover, graph));
    });
  }
  replace_file(folder / "communities.csv",
               [&](std::ostream& out) { write_communities(out, graph, result, profiles); });
}

}  // namespace harness
