// harness score: compares two covers.
#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <iostream>

#include "core/io/formats.hpp"
#include "core/support/label_index.hpp"
#include "harness/commands/shared.hpp"
#include "harness/config/metrics.hpp"
#include "harness/config/parameters.hpp"
#include "harness/system/console.hpp"
#include "mdmc/error.hpp"

namespace harness {
namespace {

// A single --attribute is for whichever file is a graph.
mdmc::LabelledCover read_side(const ScoreArguments& arguments, std::size_t side) {
  const mdmc::io::Text text = mdmc::io::read_text(side == 0 ? arguments.first : arguments.second);
  const auto given = [&](const std::vector<std::string>& values) {
    return values.empty() ? "" : values[std::min(side, values.size() - 1)];
  };
  Json settings = Json::object();
  if (const std::string layout = given(arguments.layouts); !layout.empty())
    settings["layout"] = flag_setting("layout", layout).choice(layout_names());
  if (mdmc::io::looks_like_gml(text) || mdmc::io::looks_like_graphml(text))
    settings["attribute"] = given(arguments.attributes);
  return mdmc::io::parse_cover(text, cover_read_options(settings));
}

}  // namespace

int score_command(const ScoreArguments& arguments) {
  mdmc::LabelIndex nodes;
  std::array<mdmc::Cover, 2> covers;
  std::vector<unsigned> sides;  // for each node, a bit for each cover that holds it
  for (std::size_t side = 0; side < 2; ++side) {
    for (const std::vector<std::string>& labels : read_side(arguments, side).communities) {
      mdmc::Community& members = covers[side].emplace_back();
      for (const std::string& label : labels) {
        members.push_back(nodes.add(label));
        sides.resize(nodes.size());
        sides[members.back()] |= 1U << side;
      }
    }
  }
  const auto only_first = std::count(sides.begin(), sides.end(), 1U);
  const auto only_second = std::count(sides.begin(), sides.end(), 2U);
  const auto common = std::count(sides.begin(), sides.end(), 3U);
  if (common == 0 && only_first > 0 && only_second > 0) {
    throw mdmc::InputError(
        fmt::format("{} and {} have no label in common (one has '{}', the other '{}'); name the nodes alike "
                    "in both, or check --layout",
                    arguments.first, arguments.second, nodes.labels().front(), nodes.labels().back()));
  }
  notice(fmt::format("{} and {} communities; {} nodes in both, {} only in {}, {} only in {}",
                     covers[0].size(), covers[1].size(), common, only_first, arguments.first, only_second,
                     arguments.second));
  Json scores = score_cover(covers[0], covers[0], covers[1]);
  scores["k_fin"] = covers[0].size();
  if (arguments.json) {
    std::cout << json_text(scores) << '\n';
  } else {
    print_scores(std::cout, scores);
  }
  return kDone;
}

}  // namespace harness
