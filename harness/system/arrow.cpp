#include "harness/system/arrow.hpp"

#include <fstream>

#include "harness/system/files.hpp"
#include "harness/system/locations.hpp"
#include "harness/system/process.hpp"

namespace harness {

std::string arrow_as_csv(const mdmc::io::Text& file, std::string_view format) {
  constexpr int kLibraryMissing = 3;  // as read_arrow.py exits
  const PrivateFolder scratch;
  const fs::path copy = scratch.path() / "table";
  if (!(std::ofstream(copy, std::ios::binary) << file.content << std::flush)) fail_to_write(copy);
  for (const std::string& python : python_interpreters()) {
    const ProcessEnd end = run_process(
        {python, "-B", (scripts_folder() / "read_arrow.py").string(), copy.string(), std::string(format)},
        scratch);
    if (end.succeeded()) return mdmc::io::read_bytes(end.output);
    if (end.status != kLibraryMissing)
      file.fail("pyarrow cannot read it, so it may be truncated or damaged; it " + end.describe());
  }
  file.fail(
      "Parquet and Arrow files need pyarrow; run `pip install pyarrow` in the active environment, or name a "
      "Python that has it in MDMC_PYTHON");
}

}  // namespace harness
