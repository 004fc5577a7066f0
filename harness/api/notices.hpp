// What the command line, Python and the report tell a user about a detection. Programs go by a notice's kind,
// and never by its wording.
#pragma once

#include <string>
#include <vector>

#include "harness/system/json.hpp"
#include "mdmc/fit.hpp"

namespace harness {

enum class NoticeKind {
  kNoEffect,
  kNoStructure,
  kNoSuchLevel,
  kModel,
  kNegativeWeights,
  kDoubt,
  kAttributes,
  kRelations,
  kChanges,
  kStability
};

/// A community that returns in a smaller share of the resamples is called fragile.
inline constexpr float kFragileShare = 0.7F;

struct Notice {
  NoticeKind kind = NoticeKind::kModel;
  std::string text;
};
using Notices = std::vector<Notice>;

/// Its `kind` by name, its `text`, and whether it is a `warning` or only informs.
void to_json(Json& json, const Notice& notice);

Notices notices_of(const mdmc::Data& data, const mdmc::Options& options, const mdmc::Result& result);

}  // namespace harness
