#include "harness/api/notices.hpp"

#include <fmt/format.h>

#include <array>

namespace harness {
namespace {

struct KindRow {
  const char* name;
  bool warning;
};

// In the order of NoticeKind.
constexpr std::array kNoticeKinds{KindRow{"no_effect", true}, KindRow{"no_structure", true},
                                  KindRow{"no_such_level", true}, KindRow{"model", false}};

const char* reason_for(mdmc::Misfit misfit) {
  switch (misfit) {
    case mdmc::Misfit::kNodesDiffer:
      return "nodes differ too much for the set model";
    case mdmc::Misfit::kDispersion:
      return "links are spread too unevenly for the set model";
    case mdmc::Misfit::kNesting:
      return "the communities form larger groups, which the set model cannot fit";
    case mdmc::Misfit::kTriangles:
      return "there are too many triangles for the set model";
    case mdmc::Misfit::kNone:
      break;
  }
  return "the set model is tried only at the level that the search found";
}

std::string overlap_model_text(const mdmc::Result& result) {
  return result.overlap_model == mdmc::OverlapModel::kSets
             ? "overlaps are from the set model"
             : fmt::format("overlaps are from the pair model, since {}", reason_for(result.misfit));
}

std::string no_structure_text(const mdmc::Graph& graph, const mdmc::Options& options) {
  if (graph.link_count() == 0) return "no structure was found: the network has no links";
  return fmt::format("no structure was found beyond what a random graph with these degrees has; {}",
                     options.communities == 0 ? "each connected component is one community"
                                              : "the communities asked for may be noise");
}

}  // namespace

void to_json(Json& json, const Notice& notice) {
  const KindRow& row = kNoticeKinds.at(static_cast<std::size_t>(notice.kind));
  json = {{"kind", row.name}, {"text", notice.text}, {"warning", row.warning}};
}

Notices notices_of(const mdmc::Graph& graph, const mdmc::Options& options, const mdmc::Result& result) {
  Notices notices;
  if (!result.structure_found)
    notices.push_back({NoticeKind::kNoStructure, no_structure_text(graph, options)});
  if (options.level > result.level) {
    notices.push_back(
        {NoticeKind::kNoSuchLevel,
         fmt::format("there is no level {}, so this is the finest, level {}", options.level, result.level)});
  }
  if (result.overlap_model != mdmc::OverlapModel::kNone)
    notices.push_back({NoticeKind::kModel, overlap_model_text(result)});
  return notices;
}

}  // namespace harness
