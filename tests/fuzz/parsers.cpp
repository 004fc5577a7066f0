// The libFuzzer entry for each parser; MDMC_FUZZ_PARSER names the one to run. Anything but InputError is a
// finding.
#include <cstdint>
#include <cstdlib>
#include <sstream>
#include <utility>

#include "core/io/covers/cover_file.hpp"
#include "core/io/formats/formats.hpp"
#include "core/io/text/workbook.hpp"
#include "harness/config/yaml.hpp"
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

// A zip's checksums would stop every mutation, so these two get their files loose: a name on a line, the
// content, and then a line of dashes.
mdmc::io::Text from_loose_files(const std::string& parser, std::string_view bytes) {
  constexpr std::string_view kEnd = "\n----\n";
  mdmc::io::Text text{.name = "input", .content = "arrays\n"};
  for (std::size_t end = 0; (end = bytes.find(kEnd)) != std::string_view::npos;
       bytes.remove_prefix(end + kEnd.size())) {
    const std::size_t name = bytes.find('\n');
    text.arrays[std::string(bytes.substr(0, name))] = bytes.substr(0, end).substr(std::min(name + 1, end));
  }
  if (parser == "npz") return text;
  mdmc::io::Files files = std::exchange(text.arrays, {});
  mdmc::io::read_sheet(
      text, [&](const std::string& name) { return files[name]; }, "", 1U << 20U);
  return mdmc::io::decode(text.content, "input");
}

void parse(const std::string& parser, const mdmc::io::Text& text) {
  if (parser == "cover") check_cover_reads_back(mdmc::io::parse_cover(text, {}));
  if (parser == "xlsx" || parser == "archive") mdmc::io::parse_graph(text, {});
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
    const std::string name = parser != nullptr ? parser : "edgelist";
    const std::string bytes(data, data + size);
    parse(name,
          name == "xlsx" || name == "npz" ? from_loose_files(name, bytes) : mdmc::io::decode(bytes, "input"));
  } catch (const mdmc::InputError&) {
    return 0;
  }
  return 0;
}
