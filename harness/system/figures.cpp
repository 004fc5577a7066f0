#include "harness/system/figures.hpp"

#include <fmt/format.h>

#include "harness/system/console.hpp"
#include "harness/system/locations.hpp"
#include "harness/system/machine.hpp"
#include "harness/system/process.hpp"
#include "harness/system/written_files.hpp"

namespace harness {

void check_report_is_ours(const std::filesystem::path& folder) {
  WrittenFiles(folder, {kDrawnFiles}).check("report.html", "draw no report");
}

Drawn draw_figures(const std::filesystem::path& folder, std::filesystem::path shown) {
  if (shown.empty()) shown = folder;
  check_report_is_ours(folder);
  constexpr int kLibraryMissing = 3;  // as draw_figures.py exits
  const std::string script = (scripts_folder() / "draw_figures.py").string();
  catch_stop_signals();  // or the drawing would outlive us
  for (const std::string& python : python_interpreters()) {
    const PrivateFolder scratch;
    const auto end = run_process({python, "-B", script, std::filesystem::absolute(folder).string()}, scratch,
                                 [] { return stop_signal() != 0; });
    if (end.status == kLibraryMissing) continue;
    notice(end.succeeded() ? fmt::format("report: {}", (shown / "report.html").string())
                           : fmt::format("drawing the figures failed: it {}", end.describe()));
    return end.succeeded() ? Drawn::kYes : Drawn::kFailed;
  }
  notice(fmt::format(
      "no figures: install Python 3 with matplotlib, networkx, scipy and Jinja2 (by pip, by conda, or "
      "by apt install python3-matplotlib python3-networkx python3-scipy python3-jinja2), then run "
      "`harness report {}`",
      shown.string()));
  return Drawn::kPythonMissing;
}

}  // namespace harness
