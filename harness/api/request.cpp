#include "harness/api/request.hpp"

#include <fmt/format.h>

#include "core/solvers/table.hpp"
#include "harness/api/solver_options.hpp"

namespace harness {

DetectRequest::DetectRequest(const Setting& solver, std::size_t communities, std::uint64_t seed,
                             const std::map<std::string, Setting>& given) {
  const std::string name = solver.choice(solver_names());
  settings = solver_defaults(name);
  for (const Parameter& parameter : solver_parameters()) {
    if (!given.contains(parameter.key)) continue;
    const Setting& setting = given.at(parameter.key);
    const Json value = parameter.read(setting);
    if (parameter.applies_to(name)) {
      settings[parameter.key] = value;
    } else {
      notices.push_back(
          {NoticeKind::kNoEffect, fmt::format("{} has no effect on the solver {}", setting.origin, name)});
    }
  }
  settings.update(
      {{"solver", name}, {"seed", seed}, {"communities", communities > 0 ? Json(communities) : Json()}});
  options = solver_options(settings);
  options.communities = communities;
  options.seed = seed;
  mdmc::solvers::check_options(options);
  if (communities > 0 && options.level > 0)
    notices.push_back({NoticeKind::kNoEffect,
                       "warning: -k sets the number of communities at one level only, and --level may choose "
                       "another; give one of them"});
  if (!options.levels && options.level > 1)
    notices.push_back({NoticeKind::kNoEffect, "warning: --level has no effect with --levels no"});
  if (!options.node_stage && options.overlap != mdmc::Overlap::kAuto &&
      options.overlap != mdmc::Overlap::kNone)
    notices.push_back({NoticeKind::kNoEffect, "warning: --overlap has no effect with --node-stage no"});
}

}  // namespace harness
