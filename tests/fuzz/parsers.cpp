// The libFuzzer entry for each parser; MDMC_FUZZ_PARSER names the one to run. Anything but InputError is a
// finding.
#include <cstdint>
#include <cstdlib>
#include <sstream>

#include "core/io/formats.hpp"
#include "harness/config/setting.hpp"
#include "mdmc/error.hpp"

namespace {

void check_cover_reads_back(const mdmc::LabelledCover& cover) {
  std::ostringstream written;
  mdmc::write_cover(written, cover);
  try {
    if (mdmc::io::parse_cover({.content = written.str()}, {}).communities != cover.communities) std::abort();
  } catch (const mdmc::InputError&) {
    std::abort();
  }
}

void parse(const std::string& parser, const mdmc::io::Text& text) {
  if (parser == "cover") check_cover_reads_back(mdmc::io::parse_cover(text, {}));
  if (parser == "config") harness::parse_yaml(text);
  for (const mdmc::io::FormatRow& row : mdmc::io::format_table()) {
    if (parser != row.name) continue;
    row.recognises(text);
    mdmc::io::parse_graph(text, {.format = row.format}).notice();
  }
}

}  // namespace

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  static const char* const parser = std::getenv("MDMC_FUZZ_PARSER");
  try {
    parse(parser != nullptr ? parser : "edgelist", mdmc::io::decode({data, data + size}, "input"));
  } catch (const mdmc::InputError&) {
    return 0;
  }
  return 0;
}
