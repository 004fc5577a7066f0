// harness report: draws the figures of a result folder again.
#include "harness/api/folder/report_data.hpp"
#include "harness/commands/shared.hpp"
#include "harness/store/manifest.hpp"
#include "harness/system/figures.hpp"
#include "harness/tables/summary.hpp"

namespace harness {

int report_command(const std::string& folder) {
  if (!read_stamped(fs::path(folder) / "result.json").is_null()) {
    restore_report_data(folder);
  } else {
    // A killed run, or one still going, has records that its tables lack. Without records, as in a folder
    // that was sent on, the tables are all there is.
    const Experiment experiment = read_manifest(folder);
    const Records records(folder);
    if (!records.entries().empty() || read_stamped(fs::path(folder) / "summary.json").is_null()) {
      write_summary_files(folder, summarise(experiment, plan_trials(experiment), records));
    }
  }
  return draw_figures(folder) == Drawn::kYes ? kDone : kFault;
}

}  // namespace harness
